// The rows of the criteria editor. Each is an element, and a group's holds those of its members.

import { dropFloatNoise } from "../../../charts/scales.js";
import { announceChange, h, uniqueId } from "../../../lib/dom.js";
import { sharesOf } from "../../../lib/tree.js";
import { DIRECTIONS, nameOf } from "../../../lib/words.js";
import { button, iconButton } from "../../../ui/buttons.js";
import { field, numberInput, select, textInput, textOf } from "../../../ui/inputs.js";
import { gradesButton, limitsButton, sourceButton } from "./value-rules.js";

export const BLANK_CRITERION = { direction: "benefit", weight: 1 };
export const BLANK_GROUP = { weight: 1 };

export function criterionRow(criterion) {
  const unit = textInput(criterion.unit, { maxlength: 50 });
  const direction = select(DIRECTIONS, criterion.direction);
  const [grades, limits] = [gradesButton(criterion), limitsButton(criterion)];
  const source = sourceButton(criterion);
  return treeRow(criterion, "Criterion", {
    fields: [field("Unit", unit), field("Direction", direction)],
    links: [limits, grades],
    below: source,
    readMore: () => ({
      unit: textOf(unit),
      direction: direction.value,
      grades: grades.read(),
      ...limits.read(),
      ...source.read(),
    }),
  });
}

export function groupRow(group, members = []) {
  const memberList = h("div.members", members);
  const add = button("Add a member", () => addRow(memberList, criterionRow(BLANK_CRITERION)), {
    kind: "link",
    class: "editing",
  });
  return treeRow(group, "Group", { links: [add], memberList });
}

export function addRow(list, row) {
  list.append(row);
  row.name.focus();
  announceChange(list);
}

/** The row of the group that this one is in, or null. */
export function parentOf(row) {
  return row.parentElement.closest(".tree-row");
}

// A row is a node for lib/tree.js: it has `isGroup` and `members`.
function treeRow(item, noun, { fields, links, below, readMore, memberList }) {
  const name = textInput(nameOf(item), { required: true, pattern: ".*\\S.*", maxlength: 200 });
  const weight = numberInput(item.weight, { required: true, least: 0 });
  const parentChoice = h("select");
  const share = h("span.share", { title: "Its share of all the weight" });
  const refusal = h("p.fault", { role: "status" });
  const row = h("div.tree-row", { id: uniqueId() });
  const line = h(
    memberList ? "div.criterion-row.of-group" : "div.criterion-row",
    { role: "group", "aria-label": nameOf(item) ?? `New ${noun.toLowerCase()}` },
    field(noun, name),
    fields,
    h("div.parent-choice", field("In group", parentChoice)),
    field("Weight", weight),
    share,
    h("div.actions", links, rowTools(row, noun)),
    below,
    refusal,
  );
  row.append(line, memberList ?? "");
  // A stored row keeps its key, and its values with it, whatever it is renamed to.
  const key = () => item.key ?? textOf(name)?.normalize("NFC");
  const read = () => ({
    key: key(),
    name: textOf(name)?.normalize("NFC") === key() && !item.name ? null : textOf(name),
    weight: weight.read(),
    group: parentOf(row)?.key() ?? null,
    ...readMore?.(),
  });
  Object.defineProperty(row, "members", { get: () => [...(memberList?.children ?? [])] });
  const parts = { name, weight, parentChoice, share, refusal, memberList };
  return Object.assign(row, parts, { item, isGroup: Boolean(memberList), key, read });
}

function rowTools(row, noun) {
  const rearranging = (change) => () => {
    const list = row.parentElement;
    change();
    announceChange(list);
  };
  // The neighbour moves, not the row, so that the pressed button keeps the focus.
  const up = rearranging(() => row.previousSibling && row.after(row.previousSibling));
  const down = rearranging(() => row.nextSibling && row.before(row.nextSibling));
  const remove = rearranging(() => {
    releaseMembers(row);
    (row.nextSibling ?? row.previousSibling ?? parentOf(row))?.name.focus();
    row.remove();
  });
  return [
    iconButton("↑", "Move up", up),
    iconButton("↓", "Move down", down),
    iconButton("×", `Remove this ${noun.toLowerCase()}`, remove),
  ];
}

// The members take the group's place and divide its weight, so that their shares stay.
function releaseMembers(row) {
  const { members } = row;
  const shares = sharesOf(members, (member) => member.weight.read());
  for (const member of members) {
    const weight = (shares.get(member).share ?? NaN) * (row.weight.read() ?? NaN);
    if (!Number.isNaN(weight)) member.weight.write(dropFloatNoise(weight));
  }
  row.after(...members);
}
