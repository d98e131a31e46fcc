// The settings that apply to a whole file.

import { h } from "../../lib/dom.js";
import { AGGREGATES } from "../../lib/sources.js";
import { field, select, showFault, textInput } from "../../ui/inputs.js";

export const DELIMITERS = [
  [",", "Comma"],
  [";", "Semicolon"],
  ["tab", "Tab"],
  ["|", "Vertical bar"],
  ["space", "Space"],
];
export const DECIMALS = [
  [".", "Point, as in 1.5"],
  [",", "Comma, as in 1,5"],
];
export const ENCODINGS = [
  ["utf-8", "Unicode (UTF-8)"],
  ["cp1252", "Western European"],
  ["cp1250", "Central European"],
  ["cp1251", "Cyrillic"],
  ["cp1253", "Greek"],
  ["cp1254", "Turkish"],
  ["cp1257", "Baltic"],
  ["cp932", "Japanese"],
  ["gb18030", "Chinese, simplified"],
  ["big5", "Chinese, traditional"],
  ["cp949", "Korean"],
];

/** A field that sets one of the file's options, or leaves it `automatic`. */
export function fileChoice(choices, label, option, options, automatic = "Detect") {
  const onChoose = (value) => choices.setForFile(option, value || null);
  const all = [["", automatic], ...options];
  return field(label, select(all, choices.file[option] ?? "", { name: option, onChoose }));
}

/** The fields for how the file is read. `preview` is the last that succeeded, if any did. */
export function readingSettings(preview, choices) {
  const choice = (...rest) => fileChoice(choices, ...rest);
  const rows = (label, option, placeholder, { several = false } = {}) => {
    const pattern = several ? "[0-9, ]*" : " *[0-9]* *";
    const input = textInput(choices.file[option]?.join(", "), {
      name: option,
      placeholder,
      pattern,
    });
    input.addEventListener(
      "change",
      () => showFault(input) && choices.setForFile(option, input.value.match(/\d+/g)),
    );
    return field(label, input);
  };
  const sheets = (preview?.sheets ?? []).map((name) => [name, name]);
  const isText = preview?.format !== "xlsx";
  return h(
    "div.fields",
    sheets.length > 1 && choice("Sheet", "sheet", sheets, `Detect (${preview.sheet})`),
    rows("Row of the headers", "header_row", preview?.header_row),
    rows("Last row", "last_row", "The end"),
    rows("Rows to leave out", "skip_row", "Such as 7, 12", { several: true }),
    rows("Rows to keep", "keep_row", "Such as 7, 12", { several: true }),
    !choices.areLines &&
      choice("Several rows for a supplier", "aggregate", AGGREGATES, "Not expected"),
    choice("Decimal mark", "decimal", DECIMALS),
    (preview?.groups?.length > 0 || choices.file.group) &&
      choice("Groups", "group", [["none", "Leave them out"]], "As in the file"),
    isText && [
      choice("Separator", "delimiter", DELIMITERS),
      choice("Encoding", "encoding", ENCODINGS),
    ],
  );
}
