// A version as a file.

import { download } from "../../api/http.js";
import { evaluationPath } from "../../api/paths.js";
import { button } from "../../ui/buttons.js";

const LABELS = { html: "Committee report", xlsx: "Excel report", csv: "CSV", json: "Audit bundle" };
// So that the user's own spreadsheet program reads the numbers as numbers.
const DECIMAL = (1.5).toLocaleString(navigator.language).includes(",") ? "," : ".";

export function exportButtons(context) {
  return Object.keys(LABELS).map((format) => exportButton(context, format));
}

export function exportButton({ problem, evaluation }, format) {
  const query = { format, decimal: format === "csv" ? DECIMAL : null };
  const fileName = `${problem.name} v${evaluation.version}.${format}`;
  return button(LABELS[format], () =>
    download(evaluationPath(evaluation, "export"), query, fileName),
  );
}
