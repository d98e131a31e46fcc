// The API's own sentences, with its terms put into the buyer's.

import { METHODS } from "./methods.js";
import { periodText } from "./periods.js";
import { aggregateText, formedFrom, isRated, LINE_AGGREGATES } from "./sources.js";
import { criterionFinder, nameOf } from "./words.js";

const TERMS = new Map([
  ["an alternative", "a supplier"],
  ["An alternative", "A supplier"],
  ["alternative", "supplier"],
  ["alternatives", "suppliers"],
  ["Alternatives", "Suppliers"],
  ["if_missing", "stand-in value"],
  ["upper_desired", "upper desired level"],
  ["upper_veto", "upper veto"],
  ["group_minimums", "group minimums"],
  ["tie_breakers", "tie breakers"],
  ["level_spread moves", "Drawing the levels moves"],
  ["veto_percentile", "the share that is shut out"],
  ["observation", "order line"],
  ["observations", "order lines"],
  ["nothing was observed of", "there are no order lines of"],
  ["is no longer observed", "no longer comes from order lines"],
  ["is no longer rated", "is no longer marked"],
  ["ratings outstanding", "marks outstanding"],
  ["give the criterion a min and a max", "give the criterion limits"],
  ["send exclude again", "evaluate again and exclude them"],
  ["another aggregate", "another way to combine the lines"],
  ["send that as period", "evaluate that one"],
  ["Correct this version with update", "Correct this version and give those values"],
  ...LINE_AGGREGATES.map(([code]) => [`the aggregate ${code}`, `the ${aggregateText(code)}`]),
  ...METHODS.map(({ code, title }) => [code, title]),
]);
// What is in quotes is the user's own text. It is matched so that it is passed over.
const QUOTED = /"(?:[^"\\]|\\.)*"/g;
const QUOTED_OR_TERM = new RegExp(`${QUOTED.source}|\\b(?:${[...TERMS.keys()].join("|")})\\b`, "g");

const PERIOD = /\b\d{4}-(?:0[1-9]|1[0-2]|Q[1-4]|H[12])\b(?!-)/;
const SPEAKS_OF_A_PERIOD = new Set(["no_observations", "period_not_ended"]);
const periods = (number) => (number === "1" ? "1 period" : `${number} periods`);
const origin = (source) => formedFrom([{ source }]);
const parts = (criterion) => (isRated(criterion) ? "marks" : "order lines");
const calendar = (period) =>
  period === "none" ? "with no calendar" : `by the ${period.replace("_", " ")}`;
// By the code of a reason, its sentence for a criterion's name, the API's old and new value, and
// the criterion itself.
const CHANGES = new Map(
  Object.entries({
    optional_changed: (name, _, now) =>
      `${name} is ${now === "true" ? "now" : "no longer"} optional.`,
    source_changed: (name, was, now) =>
      origin(now)
        ? `${name} now comes from ${origin(now)}.`
        : `${name} no longer comes from ${origin(was)}.`,
    aggregate_changed: (name, was, now, criterion) =>
      `${name} went from the ${aggregateText(was)} of its ${parts(criterion)} to their ${aggregateText(now)}.`,
    min_count_changed: (name, was, now, criterion) =>
      `The fewest ${parts(criterion)} that ${name} needs went from ${was} to ${now}.`,
    period_changed: (name, was, now) =>
      `${name} is formed ${calendar(now)}, and was ${calendar(was)}.`,
    window_changed: (name, was, now) =>
      `${name} is formed over ${periods(now)}, and was over ${periods(was)}.`,
  }),
);

export function inBuyersWords(sentence) {
  return sentence.replace(QUOTED_OR_TERM, (found) => TERMS.get(found) ?? found);
}

/** The sentence of a warning or a reason, which calls its criterion or group by name. */
export function noticeText({ code, detail, criterion: key }, named = []) {
  if (SPEAKS_OF_A_PERIOD.has(code)) return inBuyersWords(detail.replace(PERIOD, periodText));
  if (!key) return inBuyersWords(detail);
  const inQuotes = JSON.stringify(key);
  const quoted = detail.includes(inQuotes)
    ? detail
    : detail.replace(/^(The .+? of |The criterion |The group )(\S+)/, (all, lead, word) =>
        word === key ? lead + inQuotes : all,
      );
  const byName = (found) => `“${nameOf(criterionFinder(named)(JSON.parse(found)))}”`;
  const [, was, now] = / from (\S+) to (\S+)\.$/.exec(detail) ?? [];
  if (CHANGES.has(code) && now)
    return CHANGES.get(code)(byName(inQuotes), was, now, criterionFinder(named)(key));
  // Other sentences may also quote suppliers, whose keys are not to be looked up.
  return inBuyersWords(quoted).replaceAll(code === "group_changed" ? QUOTED : inQuotes, byName);
}
