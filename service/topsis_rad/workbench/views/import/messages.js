// An import's errors and warnings. Where one names an API option, the page names its own control.

import { h } from "../../lib/dom.js";
import { count } from "../../lib/format.js";
import { notice, sentences } from "../../ui/messages.js";

const MOST_SHOWN = 8;
const ROLE = "A column's role can be changed under Columns.";
const DIRECTION = "Check the directions under Columns: for a price or a delay, lower is better.";
const AS_LINES = "If they are dated order lines, say so under “The rows are”.";
const inReading = (what) => `Under “How the file is read”, you can set ${what}.`;
const REMEDIES = new Map([
  ...["column", "attribute", "ignore", "key_column", "name_column"].map((option) => [option, ROLE]),
  ...["reference_column", "quantity_column"].map((option) => [option, ROLE]),
  ["date_column", "Choose its column under “Date of a line”."],
  ["date_order", "Under “Dates are written”, you can say what comes first."],
  ["calendar", AS_LINES],
  ["cost", DIRECTION],
  ["benefit", DIRECTION],
  ["target", "If it is a target, choose that direction under Columns."],
  ["upper_veto", "Or import it with another direction, and make it a target under Criteria."],
  ["grade", "To score words, make their column a criterion and give each word a number."],
  ["filter", "Under Columns, a column of text can choose the rows that count."],
  ["group", inReading("the groups to be left out")],
  ["group_weight", "Their weights can be typed under Groups."],
  ["aggregate", `${inReading("how a supplier's rows are combined")} ${AS_LINES}`],
  ["decimal", inReading("the decimal mark")],
  ["encoding", inReading("the encoding")],
  ["sheet", inReading("the sheet")],
  ["header_row", inReading("the row of the headers")],
  ["skip_row", inReading("rows to leave out")],
  ["keep_row", inReading("rows to keep")],
]);
const REMEDIES_FOR_LINES = new Map([
  ...REMEDIES,
  [
    "aggregate",
    "Choose how the lines are combined, for all criteria here or for each under Columns.",
  ],
]);
// These speak of the API's routes.
const ROUTES = [
  [/formed from observations/, "formed from order lines"],
  [/Send dated lines to the problem's `[^`]+`\./, "Add order lines under Over time, Periods."],
  [/Send them to the problem's `imports`.*/, "Import those under Model, Suppliers."],
];

export function importMessages(kind, found, { areLines }) {
  if (found.length === 0) return null;
  const said = new Set();
  const texts = found
    .slice(0, MOST_SHOWN)
    .map(({ detail }) => inWorkbenchWords(detail, { said, areLines }));
  if (found.length > MOST_SHOWN) texts.push(`And ${count(found.length - MOST_SHOWN)} more.`);
  const title =
    kind === "error" && h("p", h("strong", "The file cannot be imported as it is read now."));
  return notice(kind, title, sentences(texts));
}

/** What an import or a dry run changed. */
export function describeCounts({ created, updated, unchanged, deleted }) {
  const removed = deleted > 0 ? `, ${count(deleted)} removed` : "";
  return `${count(created)} added, ${count(updated)} changed, ${count(unchanged)} unchanged${removed}.`;
}

/** Rewords a message to name controls, not API options. A remedy in `said` is not repeated. */
export function inWorkbenchWords(detail, { said = new Set(), areLines } = {}) {
  const reworded = ROUTES.reduce((text, [route, words]) => text.replace(route, words), detail);
  const [cause, ...rest] = reworded.split(/(?<=\.) (?=[A-Z])/);
  const optionsIn = (text) => [...text.matchAll(/`(\w+)=/g)].map(([, option]) => option);
  const remedies = optionsIn(detail)
    .map((option) => (areLines ? REMEDIES_FOR_LINES : REMEDIES).get(option))
    .filter((remedy) => !said.has(remedy));
  for (const remedy of remedies) said.add(remedy);
  // What comes before the option, as in "Correct it, or set…", still holds.
  const kept = rest.map((sentence) => {
    if (optionsIn(sentence).length === 0) return sentence;
    const start = /^([^`]+?)[,;] or (?:set|add|say|match|combine|name|give|leave) /.exec(sentence);
    return start && `${start[1]}.`;
  });
  return [cause.replaceAll("`", ""), ...kept, ...new Set(remedies)].filter(Boolean).join(" ");
}
