// The sheet as a workbook, to fill in offline and bring back.

import { download, Refusal, send } from "../../api/http.js";
import { fill, h } from "../../lib/dom.js";
import { counted } from "../../lib/format.js";
import { finishSaving } from "../../shell/leaving.js";
import { button } from "../../ui/buttons.js";
import { card } from "../../ui/card.js";
import { openDialog } from "../../ui/dialog.js";
import { failure, notice, toast, warnings } from "../../ui/messages.js";

const LEAD = "The workbook holds the marks so far. Fill it in, and upload it here.";
const UNSAVED = "Some changes on this page are not saved yet. Save or drop them first.";
const CONFLICT =
  "Some marks were changed both in the workbook and here, after it was downloaded. Choose which " +
  "of those stand. The rest of the workbook is saved either way.";
// The service's own sentences for these speak of a request's options.
const MISTAKES = {
  other_period:
    "This workbook is for another period. Choose that period above, and upload it there.",
  other_evaluator: "This workbook is another evaluator's. Upload it on their page.",
};

/** Gives the card. `onStored` is called after an upload. */
export function workbookCard(sheet, onStored) {
  const { evaluator, period } = sheet.whose;
  const outcome = h("div.stack.tight");
  const input = h("input", { type: "file", hidden: true, accept: ".xlsx,.xlsm,.csv" });
  const tell = (...content) => fill(outcome, content).scrollIntoView({ block: "nearest" });

  /** A download would lack an unsaved edit, and an upload would be overwritten by it. */
  async function onceSaved(action) {
    fill(outcome);
    try {
      await finishSaving();
      if (sheet.unsaved.length > 0) throw new Refusal({ detail: UNSAVED });
      await action();
    } catch (error) {
      tell(MISTAKES[error.code] ? notice("error", MISTAKES[error.code]) : failure(error));
    }
  }

  function save() {
    const name = [sheet.title, sheet.evaluatorName, period].filter(Boolean).join(" - ");
    const query = { evaluator, period, format: "xlsx" };
    return download(sheet.path("rating-sheet"), query, `${name}.xlsx`);
  }

  async function upload(file) {
    const post = async (query) => {
      const options = { body: file, query: { evaluator, period, ...query } };
      return (await send("POST", sheet.path("ratings", "imports"), options)).body;
    };
    tell(h("p.muted", { role: "status" }, `Reading ${file.name}…`));
    const preview = await post({ dry_run: true }).catch(async (error) => {
      if (error.code !== "ratings_changed") throw error;
      return { ...(await post({ dry_run: true, on_conflict: "replace" })), hasConflicts: true };
    });
    if (preview.created + preview.updated === 0) {
      const nothing = h("p", { role: "status" }, `${file.name} holds no new or changed mark.`);
      tell(nothing, warnings(preview.warnings));
      return;
    }
    fill(outcome);
    const answer = await askToSave(file, preview);
    if (!answer) return;
    tell(h("p.muted", { role: "status" }, `Saving the marks in ${file.name}…`));
    const { created, updated } = await post({ on_conflict: answer });
    const saved = `${counted(created + updated, "mark")} saved from the workbook.`;
    toast(saved);
    fill(outcome, h("p", saved));
    await onStored().catch(() => {
      tell(notice("warning", `${saved} Reload the page to see them.`));
    });
  }

  input.addEventListener("change", () => {
    const [file] = input.files;
    // So that the same file can be chosen again, once it is corrected.
    input.value = "";
    if (file) onceSaved(() => upload(file));
  });
  const ways = [
    button("Download the workbook", () => onceSaved(save)),
    button("Upload the workbook", () => input.click()),
  ];
  return card({ title: "Mark offline", lead: LEAD }, h("div.actions", ways, input), outcome);
}

/** Resolves to the import's `on_conflict`, or to nothing if the user cancels. */
function askToSave(file, { created, updated, hasConflicts, warnings: found }) {
  const counts = `It has ${counted(created, "new mark")}, and changes ${counted(updated, "saved one")}.`;
  return openDialog(`Save the marks in ${file.name}?`, (close) => {
    const answer = (label, value, kind) => button(label, () => close(value), { kind });
    const ways = hasConflicts
      ? [answer("Keep those saved here", "keep"), answer("Use the workbook's", "replace")]
      : answer("Save the marks", "refuse", "primary");
    return [
      h("p", hasConflicts ? CONFLICT : counts),
      warnings(found),
      h("div.actions.end", answer("Cancel"), ways),
    ];
  });
}
