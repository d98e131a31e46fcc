// What a criterion's values may be: its grades and its limits, each behind a link and a dialog.

import { Refusal } from "../../../api/http.js";
import { announceChange, h } from "../../../lib/dom.js";
import { counted } from "../../../lib/format.js";
import { mapOf } from "../../../lib/maps.js";
import { gradesOf, limitsText } from "../../../lib/words.js";
import { button } from "../../../ui/buttons.js";
import { formDialog } from "../../../ui/form.js";
import { field, numberInput } from "../../../ui/inputs.js";
import { pairsEditor } from "../../../ui/pairs.js";

const LIMITS_LEAD =
  "A value outside these is refused as a mistake, such as a mark of 22 on a scale of 0 to 5. To " +
  "shut a supplier out instead, set a veto under Levels. Leave a box empty for no limit.";

/** Gives a link whose `read()` is the criterion's `grades`. */
export function gradesButton(criterion) {
  const summary = (pairs) => pairs.length > 0 && counted(pairs.length, "grade");
  const element = settingButton(gradesOf(criterion), "Grades…", summary, askForGrades);
  element.read = () => (element.setting().length > 0 ? mapOf(element.setting()) : undefined);
  return element;
}

/** Gives a link whose `read()` is { min, max }, with null for no limit. */
export function limitsButton({ min = null, max = null }) {
  const element = settingButton({ min, max }, "Limits…", limitsText, askForLimits);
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
