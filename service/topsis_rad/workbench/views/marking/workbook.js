// The sheet as a workbook, to fill in offline and bring back.

import { download, Refusal, send } from "../../api/http.js";
import { fill, h } from "../../lib/dom.js";
import { count, counted } from "../../lib/format.js";
import { finishSaving } from "../../shell/leaving.js";
import { button } from "../../ui/buttons.js";
import { card } from "../../ui/card.js";
import { openDialog } from "../../ui/dialog.js";
import { failure, notice, toast, warnings } from "../../ui/messages.js";

const LEAD = "The workbook holds the marks so far. Fill it in, and upload it here.";
const UNSAVED = "Some changes on this page are not saved yet. Save or drop them first.";

/** Gives { element, update(isLocked) }. `onStored` is called after an upload. */
export function workbookCard(sheet, onStored) {
  const { evaluator, period } = sheet.whose;
  const outcome = h("div");
  const input = h("input", { type: "file", hidden: true, accept: ".xlsx,.xlsm" });

  /** Neither way may pass an edit by: the workbook would lack it, or be overwritten by it. */
  async function onceSaved(action) {
    fill(outcome);
    try {
      await finishSaving();
      if (sheet.unsaved.length > 0) throw new Refusal({ detail: UNSAVED });
      await action();
    } catch (error) {
      fill(outcome, failure(error)).scrollIntoView({ block: "nearest" });
    }
  }

  function save() {
    const name = [sheet.title, sheet.evaluatorName, period].filter(Boolean).join(" - ");
    return download(
      sheet.path("rating-sheet"),
      { evaluator, period, format: "xlsx" },
      `${name}.xlsx`,
    );
  }

  async function upload(file) {
    const post = async (dry_run) => {
      const options = { body: file, query: { evaluator, period, dry_run } };
      return (await send("POST", sheet.path("ratings", "imports"), options)).body;
    };
    fill(outcome, h("p.muted", { role: "status" }, `Reading ${file.name}…`));
    const preview = await post(true);
    fill(outcome);
    if (preview.created + preview.updated === 0) {
      fill(
        outcome,
        notice("info", `${file.name} holds no new or changed mark.`),
        warnings(preview.warnings),
      );
    } else if (await agreesTo(file, preview)) {
      const { created, updated } = await post();
      await onStored();
      toast(`${counted(created + updated, "mark")} saved from the workbook.`);
    }
  }

  input.addEventListener("change", () => {
    const [file] = input.files;
    // So that the same file can be chosen again, once it is corrected.
    input.value = "";
    if (file) onceSaved(() => upload(file));
  });
  const choose = button("Upload the workbook", () => input.click());
  const element = card(
    { title: "Mark offline", lead: LEAD },
    h(
      "div.actions",
      button("Download the workbook", () => onceSaved(save)),
      choose,
      input,
    ),
    outcome,
  );
  return {
    element,
    update(isLocked) {
      element.hidden = isLocked;
    },
  };
}

function agreesTo(file, { created, updated, unchanged, warnings: found }) {
  const figure = (label, number) => h("div", h("dt", label), h("dd", count(number)));
  return openDialog(`Save the marks in ${file.name}?`, (close) => [
    h(
      "dl.facts.upload-counts",
      figure("New", created),
      figure("Changed", updated),
      figure("The same", unchanged),
    ),
    updated > 0 &&
      notice(
        "warning",
        `It replaces ${counted(updated, "saved mark or comment", "saved marks or comments")}.`,
      ),
    warnings(found),
    h(
      "div.actions.end",
      button("Cancel", () => close(false)),
      button("Save the marks", () => close(true), { kind: "primary" }),
    ),
  ]);
}
