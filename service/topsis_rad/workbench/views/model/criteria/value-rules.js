// A criterion's grades, its limits and the source of its values, each behind a link and a dialog.

import { Refusal } from "../../../api/http.js";
import { announceChange, fill, h } from "../../../lib/dom.js";
import { counted } from "../../../lib/format.js";
import { mapOf } from "../../../lib/maps.js";
import { LINE_AGGREGATES, MARK_AGGREGATES, SOURCES, sourceText } from "../../../lib/sources.js";
import { definedGradesOf, limitsText } from "../../../lib/words.js";
import { button } from "../../../ui/buttons.js";
import { formDialog } from "../../../ui/form.js";
import { field, numberInput, select } from "../../../ui/inputs.js";
import { pairsEditor } from "../../../ui/pairs.js";

const LIMITS_LEAD =
  "A value outside these is refused as a mistake, such as a mark of 22 on a scale of 0 to 5. To " +
  "shut a supplier out instead, set a veto under Levels. Leave a box empty for no limit.";
const ON_AGGREGATES =
  "By quantity, 990 units on time and 10 late are 99%, where a plain average of the two lines is " +
  "50%. A sum per unit suits a count of defects. The last value holds however old it is.";
const ON_MARKS =
  "An average goes by the evaluators' weights. A median resists one far-out mark. The lowest " +
  "suits pass or fail, where one fail decides. Abstentions are passed over.";
// By source, how its many values become one.
const FORMING = {
  observations: {
    aggregates: LINE_AGGREGATES,
    labels: ["Lines are combined as", "Fewest lines"],
    hints: [ON_AGGREGATES, "With fewer, the value is missing."],
    note: "Order lines need a calendar.",
  },
  ratings: {
    aggregates: MARK_AGGREGATES,
    labels: ["Marks are combined as", "Fewest marks"],
    hints: [ON_MARKS, "With fewer, the value is missing, unless it is moderated."],
    note: "Give it limits or grades too, so that evaluators see the scale.",
  },
};

/** Gives a link whose `read()` is the criterion's `grades`. */
export function gradesButton(criterion) {
  const summary = (pairs) => pairs.length > 0 && counted(pairs.length, "grade");
  const element = settingButton(definedGradesOf(criterion), "Grades…", summary, askForGrades);
  element.read = () => (element.setting().length > 0 ? mapOf(element.setting()) : undefined);
  return element;
}

/** Gives a link whose `read()` is { min, max }, with null for no limit. */
export function limitsButton({ min = null, max = null }) {
  const element = settingButton({ min, max }, "Limits…", limitsText, askForLimits);
  element.read = element.setting;
  return element;
}

/** Gives a link whose `read()` is { source, aggregate, min_count }. */
export function sourceButton({ source = "stored", aggregate = "mean", min_count: least = 1 }) {
  const initial = { source, aggregate, min_count: least };
  const element = settingButton(
    initial,
    "Take it from marks or order lines…",
    sourceText,
    askForSource,
  );
  element.classList.add("source");
  element.read = element.setting;
  return element;
}

// The setting lives in a hidden input, where the save bar looks for edits.
function settingButton(initial, invitation, summaryOf, ask) {
  const stored = h("input", { type: "hidden", value: JSON.stringify(initial) });
  const setting = () => JSON.parse(stored.value);
  const edit = async () => {
    const chosen = await ask(setting());
    if (!chosen) return;
    stored.value = JSON.stringify(chosen);
    link.textContent = summaryOf(chosen) || invitation;
    announceChange(stored);
  };
  const summary = summaryOf(initial);
  const link = button(summary || invitation, edit, { kind: "link", class: !summary && "editing" });
  return Object.assign(h("span", link, stored), { setting });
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

function askForLimits(limits) {
  const [lowest, highest] = [limits.min, limits.max].map((each) => numberInput(each));
  const onSubmit = () => {
    const [min, max] = [lowest.read(), highest.read()];
    if (min === null || max === null || min <= max) return { min, max };
    throw new Refusal({ detail: "The lowest value is above the highest. Swap or correct them." });
  };
  const boxes = h("div.fields", field("Lowest value", lowest), field("Highest value", highest));
  const content = [h("p.muted", LIMITS_LEAD), boxes];
  return formDialog("Limits", { content, submit: "Done", onSubmit });
}

function askForSource(setting) {
  const forming = h("div.stack");
  let read;
  const showChoice = () => {
    const { aggregates, labels, hints, note } = FORMING[source.value] ?? {};
    read = () => ({});
    if (!aggregates) return fill(forming);
    const aggregate = select(aggregates, setting.aggregate);
    const least = numberInput(setting.min_count, { required: true, isWhole: true, least: 1 });
    read = () => ({ aggregate: aggregate.value, min_count: least.read() });
    const fields = [aggregate, least].map((each, at) => field(labels[at], each, hints[at]));
    return fill(forming, fields, h("p.hint", note));
  };
  const source = select(SOURCES, setting.source, { onChoose: showChoice });
  showChoice();
  const onSubmit = () => ({ ...setting, source: source.value, ...read() });
  const content = [field("Values come from", source), forming];
  return formDialog("Source of the values", { content, submit: "Done", onSubmit });
}
