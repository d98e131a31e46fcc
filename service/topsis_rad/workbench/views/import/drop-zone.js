// The box that takes a file to import.

import { h } from "../../lib/dom.js";
import { button } from "../../ui/buttons.js";

export const TABLE_FILES = ".csv,.tsv,.txt,.xlsx,.xlsm";
const LAYOUTS = {
  suppliers: "A row for each supplier and a column for each criterion.",
  lines: "A row for each order line, with its supplier, its date and a column for each criterion.",
  either: "A row for each supplier or dated order line, and a column for each criterion.",
};

/** A place to drop or choose a file that holds "suppliers", "lines" or "either". */
export function dropZone(onFile, holds = "either") {
  const take = (files) => files.length > 0 && onFile(files[0]);
  const input = h("input", { type: "file", hidden: true, accept: TABLE_FILES });
  input.addEventListener("change", () => take(input.files));
  const zone = h(
    "section.drop-zone",
    h("h2", "Drop a CSV file or an Excel workbook here"),
    h("p.muted", `${LAYOUTS[holds]} You see how it reads before anything is stored.`),
    button("Choose a file", () => input.click(), { kind: "primary" }),
    holds !== "lines" &&
      h(
        "p",
        h("a", { href: "workbench/sample.csv", download: "sample.csv" }, "Download a sample file"),
      ),
    input,
  );
  zone.addEventListener("dragover", () => zone.classList.add("over"));
  zone.addEventListener("dragleave", () => zone.classList.remove("over"));
  zone.addEventListener("drop", (event) => {
    zone.classList.remove("over");
    take(event.dataTransfer.files);
  });
  return zone;
}
