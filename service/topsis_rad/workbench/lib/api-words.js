// The API's own sentences, with its terms put into the buyer's.

import { METHODS } from "./methods.js";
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
  ...METHODS.map(({ code, title }) => [code, title]),
]);
// What is in quotes is the user's own text. It is matched so that it is passed over.
const QUOTED = /"(?:[^"\\]|\\.)*"/g;
const QUOTED_OR_TERM = new RegExp(`${QUOTED.source}|\\b(?:${[...TERMS.keys()].join("|")})\\b`, "g");

export function inBuyersWords(sentence) {
  return sentence.replace(QUOTED_OR_TERM, (found) => TERMS.get(found) ?? found);
}

/** The sentence of a warning or a reason, which calls its criterion or group by name. */
export function noticeText({ code, detail, criterion: key }, named = []) {
  if (!key) return inBuyersWords(detail);
  const inQuotes = JSON.stringify(key);
  const quoted = detail.includes(inQuotes)
    ? detail
    : detail.replace(/^(The .+? of |The criterion |The group )(\S+)/, (all, lead, word) =>
        word === key ? lead + inQuotes : all,
      );
  const byName = (found) => `“${nameOf(criterionFinder(named)(JSON.parse(found)))}”`;
  if (code === "optional_changed")
    return `${byName(inQuotes)} is ${detail.endsWith(" to true.") ? "now" : "no longer"} optional.`;
  // Other sentences may also quote suppliers, whose keys are not to be looked up.
  return inBuyersWords(quoted).replaceAll(code === "group_changed" ? QUOTED : inQuotes, byName);
}
