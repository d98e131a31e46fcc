// The editable tree of criteria and groups, for a new problem and for a stored one.

import { Refusal } from "../../../api/http.js";
import { announceChange, fill, h } from "../../../lib/dom.js";
import { percent } from "../../../lib/format.js";
import { isWeightless, sharesOf, topOf, treeOf, withDescendants } from "../../../lib/tree.js";
import { button } from "../../../ui/buttons.js";
import { card } from "../../../ui/card.js";
import { checkFields } from "../../../ui/form.js";
import { textOf } from "../../../ui/inputs.js";
import { twoLines } from "../../../ui/table.js";
import { askForWeights } from "../ordering.js";
import { showAtRows } from "./refusals.js";
import { addRow, BLANK_CRITERION, BLANK_GROUP, criterionRow, groupRow, parentOf } from "./rows.js";

const LEAD = "What you judge suppliers on. Weights are relative: 3 and 1 mean 75% and 25%.";
const ON_GROUPS =
  "A group keeps its weight however it is split: a member's weight counts only against the " +
  "others in its group. Removing a group keeps its members.";

const weightOf = (row) => row.weight.read();

/**
 * Gives a card whose `read()` is { criteria, groups } as the API takes them.
 * Its `saving(save)` awaits `save()`, and shows a refusal under the rows that it is about.
 */
export function criteriaEditor(problem) {
  const rowOf = ({ item, isGroup, members }) =>
    isGroup ? groupRow(item, members.map(rowOf)) : criterionRow(item);
  const list = h("div.criteria-tree", topOf(treeOf(problem)).map(rowOf));
  const onGroups = h("p.hint", ON_GROUPS);
  const rows = () => withDescendants([...list.children]);
  const rowsByKind = () => ({
    criteria: rows().filter(({ isGroup }) => !isGroup),
    groups: rows().filter(({ isGroup }) => isGroup),
  });
  const read = () => {
    const { criteria, groups } = rowsByKind();
    return { criteria: criteria.map((row) => row.read()), groups: groups.map((row) => row.read()) };
  };
  const showTree = () => {
    const { groups } = rowsByKind();
    list.classList.toggle("grouped", groups.length > 0);
    onGroups.hidden = groups.length === 0;
    for (const [row, shares] of sharesOf([...list.children], weightOf)) {
      fill(row.share, groups.length > 0 ? sharesInTree(row, shares) : percent(shares.nominal));
      offerParents(row, groups);
    }
  };
  list.addEventListener("input", ({ target }) => {
    const moved = rows().find(({ parentChoice }) => parentChoice === target);
    if (moved) {
      (rows().find(({ id }) => id === target.value)?.memberList ?? list).append(moved);
      target.focus();
    }
    showTree();
  });
  const order = async () => {
    if (!checkFields(list)) return;
    const keys = rows().map((row) => row.key());
    const repeated = keys.find((key, index) => keys.indexOf(key) < index);
    if (repeated) throw new Refusal({ detail: `“${repeated}” is used twice. Rename the new one.` });
    const weights = await askForWeights(read());
    for (const row of weights ? rows() : []) row.weight.write(weights[row.key()]);
    announceChange(list);
  };
  const actions = h(
    "div.actions.editing",
    button("Add a criterion", () => addRow(list, criterionRow(BLANK_CRITERION))),
    button("Add a group", () => addRow(list, groupRow(BLANK_GROUP))),
    button("Weights from an ordering…", order),
  );
  showTree();
  const element = card({ title: "Criteria and weights", lead: LEAD }, onGroups, list, actions);
  return Object.assign(element, { read, saving: (save) => showAtRows(rowsByKind(), save) });
}

function sharesInTree(row, { share, nominal }) {
  if (isWeightless(row, weightOf)) return twoLines("No share", "no weighted member");
  return twoLines(`${percent(nominal)} of all`, parentOf(row) && `${percent(share)} of its group`);
}

// A group is offered neither itself nor a group inside it, so no cycle can be made.
function offerParents(row, groups) {
  const choices = groups
    .filter((group) => !row.contains(group))
    .map((group) => [group.id, textOf(group.name) ?? "New group"]);
  const offered = JSON.stringify(choices);
  if (offered !== row.offered) {
    const options = [["", "None"], ...choices].map(([value, text]) => h("option", { value }, text));
    fill(row.parentChoice, options);
    row.offered = offered;
  }
  row.parentChoice.value = parentOf(row)?.id ?? "";
}
