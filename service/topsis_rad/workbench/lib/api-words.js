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
  ["veto_percentile", "the share that is shut out"],
  ...METHODS.map(({ code, title }) => [code, title]),
]);
// What is in quotes is the user's own text. It is matched so that it is passed over.
const QUOTED_OR_TERM = new RegExp(
  `"(?:[^"\\\\]|\\\\.)*"|\\b(?:${[...TERMS.keys()].join("|")})\\b`,
  "g",
);

export function inBuyersWords(sentence) {
  return sentence.replace(QUOTED_OR_TERM, (found) => TERMS.get(found) ?? found);
}

/** The sentence of a warning or a reason, which calls its criterion by name and not by key. */
export function noticeText({ detail, criterion: key }, criteria = []) {
  if (!key) return inBuyersWords(detail);
  const inQuotes = JSON.stringify(key);
  const quoted = detail.includes(inQuotes)
    ? detail
    : detail.replace(/^(The .+? of |The criterion )(\S+)/, (all, lead, word) =>
        word === key ? lead + inQuotes : all,
      );
  const name = nameOf(criterionFinder(criteria)(key));
  return inBuyersWords(quoted).replace(inQuotes, () => `“${name}”`);
}
