// Agreeing on a mark, which stands in for the combined one, and undoing that.

import { post, send } from "../../api/http.js";
import { problemPath } from "../../api/paths.js";
import { mayEdit } from "../../api/session.js";
import { h } from "../../lib/dom.js";
import { limitsText, nameOf } from "../../lib/words.js";
import { button } from "../../ui/buttons.js";
import { confirm } from "../../ui/dialog.js";
import { formDialog } from "../../ui/form.js";
import { field, reasonInput, textOf, valueInput } from "../../ui/inputs.js";
import { marksList, markText } from "../../ui/marks.js";
import { toast } from "../../ui/messages.js";

const LEAD = "The agreed mark is scored in place of these, which stay on record.";

/** The `tools` of a table of marks, or null for a viewer. A cell has its bid's `name` too. */
export function moderationTools(survey, onChange) {
  if (!mayEdit()) return null;
  return (cell) => {
    const tool = (verb, action) =>
      button(`${verb}…`, async () => (await action(survey, cell)) && onChange(), {
        kind: "link",
        name: `${verb} ${titleOf(cell)}`,
        "aria-label": `${verb} ${titleOf(cell)}`,
      });
    return [tool("Moderate", moderate), cell.moderation && tool("Undo", undo)];
  };
}

function titleOf(cell) {
  return `${nameOf(cell.criterion)} of ${nameOf(cell)}`;
}

function moderate({ problem, period }, cell) {
  const { key, criterion, moderation } = cell;
  const { grades, min, max } = criterion;
  const bounds = { least: min ?? undefined, most: max ?? undefined };
  const value = valueInput({ grades }, moderation?.value, { required: true, bounds });
  const reason = reasonInput(moderation?.reason);
  const onSubmit = async () => {
    const agreed = { value: value.read(), reason: textOf(reason) };
    const request = { key, criterion: criterion.key, period, ...agreed };
    await post(problemPath(problem, "moderations"), request);
    toast("The mark is moderated. Evaluate to rank on it.");
    return true;
  };
  const content = [
    h("div", h("h3", titleOf(cell)), h("p.muted", LEAD)),
    marksList(cell),
    h("div.fields", field("Agreed mark", value, !grades && limitsText(criterion))),
    field("Reason", reason, "Why the committee agreed on it. It goes into the report."),
  ];
  return formDialog("Moderate a mark", { content, submit: "Moderate", onSubmit });
}

async function undo({ problem }, cell) {
  const { id, value } = cell.moderation;
  const text = `${titleOf(cell)} goes by the evaluators' marks again, and not by the agreed mark of ${markText(cell.criterion, value)}. Stored versions keep theirs.`;
  if (!(await confirm("Undo this moderation?", text, "Undo"))) return false;
  await send("DELETE", problemPath(problem, "moderations", id));
  toast("The moderation is undone.");
  return true;
}
