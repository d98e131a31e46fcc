// An import's errors and warnings. Where one names an API option, the page names its own control.

import { h } from "../../lib/dom.js";
import { count } from "../../lib/format.js";
import { notice, sentences } from "../../ui/messages.js";

const MOST_SHOWN = 8;
const ROLE = "A column's role can be changed under Columns.";
const DIRECTION = "Check the directions under Columns: for a price or a delay, lower is better.";
const inReading = (what) => `Under “How the file is read”, you can set ${what}.`;
const REMEDIES = new Map([
  ...["column", "attribute", "ignore", "key_column", "name_column"].map((option) => [option, ROLE]),
  ["cost", DIRECTION],
  ["benefit", DIRECTION],
  ["target", "If it is a target, choose that direction under Columns."],
  ["upper_veto", "Or import it with another direction, and make it a target under Criteria."],
  ["grade", "To score words, make their column a criterion and give each word a number."],
  ["filter", "Under Columns, a column of text can choose the rows that count."],
  ["group", inReading("the groups to be left out")],
  ["group_weight", "Their weights can be typed under Groups."],
  ["aggregate", inReading("how a supplier's rows are combined")],
  ["decimal", inReading("the decimal mark")],
  ["encoding", inReading("the encoding")],
  ["sheet", inReading("the sheet")],
  ["header_row", inReading("the row of the headers")],
  ["skip_row", inReading("rows to leave out")],
  ["keep_row", inReading("rows to keep")],
]);

export function importMessages(kind, found) {
  if (found.length === 0) return null;
  const said = new Set();
  const texts = found.slice(0, MOST_SHOWN).map(({ detail }) => inWorkbenchWords(detail, said));
  if (found.length > MOST_SHOWN) texts.push(`And ${count(found.length - MOST_SHOWN)} more.`);
  const title =
    kind === "error" && h("p", h("strong", "The file cannot be imported as it is read now."));
  return notice(kind, title, sentences(texts));
}

/** Rewords a message to name controls, not API options. A remedy in `said` is not repeated. */
export function inWorkbenchWords(detail, said = new Set()) {
  const [cause, ...rest] = detail.split(/(?<=\.) (?=[A-Z])/);
  const optionsIn = (text) => [...text.matchAll(/`(\w+)=/g)].map(([, option]) => option);
  const remedies = optionsIn(detail)
    .map((option) => REMEDIES.get(option))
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
