// The editable list of criteria, for a new problem and for a stored one.

import { Refusal } from "../../../api/http.js";
import { h } from "../../../lib/dom.js";
import { counted, percent } from "../../../lib/format.js";
import { mapOf } from "../../../lib/maps.js";
import { DIRECTIONS, gradesOf, nameOf } from "../../../lib/words.js";
import { button, iconButton } from "../../../ui/buttons.js";
import { card } from "../../../ui/card.js";
import { checkFields, formDialog } from "../../../ui/form.js";
import { field, numberInput, select, textInput, textOf } from "../../../ui/inputs.js";
import { pairsEditor } from "../../../ui/pairs.js";
import { askForWeights } from "../ordering.js";

export const BLANK_CRITERION = { direction: "benefit", weight: 1 };

/** Gives a card whose `read()` lists the criteria as the API takes them. */
export function criteriaEditor(criteria) {
  const list = h("div.stack.tight", criteria.map(criterionRow));
  const rows = () => [...list.children];
  const read = () => rows().map((row) => row.read());
  const showShares = () => {
    const total = rows().reduce((sum, row) => sum + (row.weight.read() ?? NaN), 0);
    for (const row of rows())
      row.share.textContent = percent(total > 0 ? row.weight.read() / total : null);
  };
  const add = button("Add a criterion", () => {
    list.append(criterionRow(BLANK_CRITERION));
    list.lastChild.querySelector("input").focus();
    announceChange(list);
  });
  const order = button("Weights from an ordering…", async () => {
    if (!checkFields(list)) return;
    const weights = await askForWeights(read());
    for (const row of weights ? rows() : []) row.weight.write(weights[row.read().key]);
    announceChange(list);
  });
  list.addEventListener("input", showShares);
  showShares();
  const lead = "What you judge suppliers on. Weights are relative: 3 and 1 mean 75% and 25%.";
  const heading = { title: "Criteria and weights", lead };
  return Object.assign(card(heading, list, h("div.actions.editing", add, order)), { read });
}

function criterionRow(criterion) {
  // A stored criterion keeps its key, and its values with it, whatever it is renamed to.
  const name = textInput(nameOf(criterion), { required: true, pattern: ".*\\S.*", maxlength: 200 });
  const unit = textInput(criterion.unit, { maxlength: 50 });
  const direction = select(DIRECTIONS, criterion.direction);
  const weight = numberInput(criterion.weight, { required: true, least: 0 });
  const grades = h("input", { type: "hidden", value: JSON.stringify(gradesOf(criterion)) });
  const share = h("span.share", { title: "Its share of all the weight" });
  const fields = [field("Criterion", name), field("Unit", unit), field("Direction", direction)];
  const row = h("div.criterion-row", {
    role: "group",
    "aria-label": nameOf(criterion) ?? "New criterion",
  });
  row.append(...fields, field("Weight", weight), share, rowTools(row, grades), grades);
  const read = () => {
    const key = criterion.key ?? textOf(name)?.normalize("NFC");
    const pairs = JSON.parse(grades.value);
    return {
      key,
      name: textOf(name)?.normalize("NFC") === key && !criterion.name ? null : textOf(name),
      unit: textOf(unit),
      direction: direction.value,
      weight: weight.read(),
      grades: pairs.length > 0 ? mapOf(pairs) : undefined,
    };
  };
  return Object.assign(row, { read, weight, share });
}

function rowTools(row, grades) {
  const rearranging = (change) => () => {
    const list = row.parentElement;
    change();
    announceChange(list);
  };
  // The neighbour moves, not the row, so that the pressed button keeps the focus.
  const up = rearranging(() => row.previousSibling && row.after(row.previousSibling));
  const down = rearranging(() => row.nextSibling && row.before(row.nextSibling));
  const remove = rearranging(() => {
    (row.nextSibling ?? row.previousSibling)?.querySelector("input").focus();
    row.remove();
  });
  return h(
    "div.actions",
    gradesButton(grades),
    iconButton("↑", "Move up", up),
    iconButton("↓", "Move down", down),
    iconButton("×", "Remove this criterion", remove),
  );
}

function gradesButton(grades) {
  const pairs = () => JSON.parse(grades.value);
  const label = () => (pairs().length > 0 ? counted(pairs().length, "grade") : "Grades…");
  const edit = async () => {
    const chosen = await askForGrades(pairs());
    if (!chosen) return;
    grades.value = JSON.stringify(chosen);
    element.textContent = label();
    announceChange(grades);
  };
  const element = button(label(), edit, { kind: "link", class: pairs().length === 0 && "editing" });
  return element;
}

function askForGrades(pairs) {
  const editor = pairsEditor(pairs, { nameLabel: "Word", numberLabel: "Counts as", noun: "grade" });
  const lead = "Words to choose from instead of typing numbers, such as No = 0 and Yes = 1.";
  const onSubmit = () => {
    const chosen = editor.read();
    if (new Set(chosen.map(([word]) => word)).size === chosen.length) return chosen;
    throw new Refusal({ detail: "A word is listed twice. Give each one number." });
  };
  return formDialog("Grades", { content: [h("p.muted", lead), editor], submit: "Done", onSubmit });
}

function announceChange(element) {
  element.dispatchEvent(new Event("input", { bubbles: true }));
}
