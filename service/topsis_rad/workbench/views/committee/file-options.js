// What the chair can say about a file of marks, as the import's options.

import { h } from "../../lib/dom.js";
import { periodText } from "../../lib/periods.js";
import { field, select, textInput } from "../../ui/inputs.js";
import { DECIMALS, DELIMITERS, ENCODINGS } from "../import/reading.js";

const AS_IN_FILE = ["", "As the file says"];
const CONFLICTS = [
  ["refuse", "Choose…"],
  ["keep", "Keep the stored ones"],
  ["replace", "Take the workbook's"],
];
const ON_READING =
  "A column is its header, or its letter as in @C. Where several may be given, put each on a line of its own.";
const one = () => textInput("");
const several = (placeholder) => () => h("textarea", { rows: 1, placeholder });
const oneOf = (options) => () => select([["", "Detect"], ...options]);
// By option, its label and what makes its control.
const READING = {
  evaluator_column: ["Column of evaluators", one],
  key_column: ["Column of bids", one],
  period_column: ["Column of periods", one],
  criterion_column: ["Column of criteria", one],
  mark_column: ["Column of marks", one],
  comment_column: ["Columns of comments", several("Header:criterion")],
  column: ["Columns of a criterion", several("Header:criterion")],
  grade: ["Words for marks", several("Good:4")],
  ignore: ["Columns to leave out", several()],
  skip_row: ["Rows to leave out", several()],
  header_row: ["Row of the headers", one],
  sheet: ["Sheet", one],
  decimal: ["Decimal mark", oneOf(DECIMALS)],
  delimiter: ["Separator", oneOf(DELIMITERS)],
  encoding: ["Encoding", oneOf(ENCODINGS)],
};
const LABELS = new Map([
  ["evaluator", "Whose marks"],
  ["period", "For the period"],
  ["on_conflict", "Marks that changed on both sides"],
  ...Object.entries(READING).map(([option, [label]]) => [option, label]),
]);
const PHRASES = [
  [/set `on_conflict=replace` or `on_conflict=keep`/g, "choose under `on_conflict=`"],
  [/Leave (`(?:evaluator|period)=`) out/g, `Set $1 to “${AS_IN_FILE[1]}”`],
];

/** Gives an element with `read()`. It offers to settle conflicts only once asked to. */
export function fileOptions({ period, evaluators }, evaluator) {
  const controls = {
    evaluator: select([AS_IN_FILE, ...evaluators.map(({ name }) => [name, name])], evaluator ?? ""),
    ...(period && { period: select([[period, periodText(period)], AS_IN_FILE]) }),
    on_conflict: select(CONFLICTS),
  };
  for (const [option, [, make]] of Object.entries(READING)) controls[option] = make();
  const fieldOf = (option) => option in controls && field(LABELS.get(option), controls[option]);
  const conflicts = fieldOf("on_conflict");
  const element = h(
    "div.stack",
    h("div.fields", ["evaluator", "period"].map(fieldOf), conflicts),
    h(
      "details",
      h("summary", "How the file is read"),
      h(
        "div.stack.tight",
        h("p.hint", ON_READING),
        h("div.fields", Object.keys(READING).map(fieldOf)),
      ),
    ),
  );
  const lines = ({ value }) =>
    value
      .split("\n")
      .map((line) => line.trim())
      .filter(Boolean);
  const forgetConflicts = () => {
    conflicts.hidden = true;
    controls.on_conflict.selectedIndex = 0;
  };
  forgetConflicts();
  return Object.assign(element, {
    read: () =>
      Object.fromEntries(
        Object.entries(controls).map(([option, control]) => [option, lines(control)]),
      ),
    askAboutConflicts: () => conflicts.removeAttribute("hidden"),
    forgetConflicts,
  });
}

/** Rewords a message of the import to name these controls, and not the API's options. */
export function namingControls(detail) {
  const control = (all, option, value) =>
    LABELS.has(option) ? `“${LABELS.get(option)}${value && `: ${value}`}”` : all;
  const reworded = PHRASES.reduce((text, [phrase, words]) => text.replace(phrase, words), detail);
  return reworded.replace(/`(\w+)=([^`]*)`/g, control);
}
