// An evaluator's workbook to fill in offline, and marks from it or from any other file.

import { download, post } from "../../api/http.js";
import { problemPath } from "../../api/paths.js";
import { h } from "../../lib/dom.js";
import { same } from "../../lib/maps.js";
import { refresh } from "../../lib/router.js";
import { button } from "../../ui/buttons.js";
import { formDialog } from "../../ui/form.js";
import { notice, toast, warnings } from "../../ui/messages.js";
import { region } from "../../ui/region.js";
import { TABLE_FILES } from "../import/drop-zone.js";
import { describeCounts } from "../import/messages.js";
import { fileOptions, namingControls } from "./file-options.js";

const LEAD =
  "A filled workbook, or any CSV file or workbook of marks. You see what it would change before " +
  "anything is stored.";

export function downloadWorkbook({ problem, period }, evaluator) {
  const fileName = `${[problem.name, evaluator, period].filter(Boolean).join(" - ")}.xlsx`;
  const query = { evaluator, period, format: "xlsx" };
  return download(problemPath(problem, "rating-sheet"), query, fileName);
}

/** With no `evaluator`, the dialog starts on letting the file say whose marks it holds. */
export async function uploadMarks(survey, evaluator) {
  const { problem } = survey;
  const { element: outcome, show } = region();
  const options = fileOptions(survey, evaluator);
  let [file, previewed] = [null, null];
  const send = (query, signal) =>
    post(problemPath(problem, "ratings", "imports"), file, { query, signal }).catch((error) => {
      if (error.code === "ratings_changed") options.askAboutConflicts();
      if (error.faults)
        Object.assign(error, {
          message: namingControls(error.message),
          faults: error.faults.map(namingControls),
        });
      throw error;
    });
  const preview = () =>
    show(async (signal) => {
      previewed = null;
      if (!file) return null;
      const query = options.read();
      const found = await send({ ...query, dry_run: true }, signal);
      previewed = query;
      const reworded = found.warnings.map((each) => ({
        ...each,
        detail: namingControls(each.detail),
      }));
      return [
        notice("info", `Marks: ${describeCounts(found)} Nothing is stored yet.`),
        h("p", "They are taken as the marks of ", h("strong", whose(found)), "."),
        warnings(reworded, problem),
      ];
    });
  const chooser = fileChooser((chosen) => {
    file = chosen;
    // What was chosen about one file's conflicts must not settle another's unseen.
    options.forgetConflicts();
    preview();
  });
  options.addEventListener("change", preview);
  // Only a reading that was shown is stored, even if Enter is pressed in a box.
  const onSubmit = async () => {
    if (same(previewed, options.read())) return send(previewed);
    await (file ? preview() : show(() => notice("error", "Choose a file first.")));
    return false;
  };
  const content = [h("p.muted", LEAD), chooser, options, outcome];
  const stored = await formDialog("Upload marks", {
    content,
    submit: "Import",
    onSubmit,
    wide: true,
  });
  if (!stored) return;
  toast(`Marks: ${describeCounts(stored)}`);
  refresh();
}

function whose({ evaluators, periods }) {
  return [evaluators.join(", "), periods.join(", ")].filter(Boolean).join(", for ");
}

function fileChooser(onFile) {
  const input = h("input", { type: "file", hidden: true, accept: TABLE_FILES });
  const name = h("bdi");
  input.addEventListener("change", () => {
    const [file] = input.files;
    // So that the same file can be chosen again, once it is corrected.
    input.value = "";
    if (!file) return;
    name.textContent = file.name;
    onFile(file);
  });
  return h(
    "div.actions",
    button("Choose a file", () => input.click()),
    name,
    input,
  );
}
