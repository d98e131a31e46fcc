// Why a supplier has no score, or was scored on other values than its own, in plain words.

import { amountBeside, exact, groupScore, listed } from "./format.js";
import { isTarget } from "./levels.js";
import { criterionFinder, gradeOf, nameOf, valueWithUnit } from "./words.js";

/** Sentences on a result's vetoes and gaps. `model` has the `criteria` and the `groups`. */
export function reasonsFor({ status, vetoes, missing, imputed, skipped }, model) {
  const { criteria, groups } = model;
  const find = criterionFinder(criteria);
  const names = (keys) => listed(keys.map(find).map(nameOf), Infinity);
  const sentence = (veto) => {
    const group = groups.find(({ key }) => key === veto.criterion);
    return group ? minimumSentence(group, veto) : vetoSentence(find(veto.criterion), veto);
  };
  const skippedAll = status === "incomplete" && missing.length === 0;
  return [
    ...vetoes.map(sentence),
    missing.length > 0 && `No value for ${names(missing)}.`,
    skippedAll && "No criterion with a weight has a value, so nothing is left to score.",
    imputed.length > 0 && `The profile's stand-in value was used for ${names(imputed)}.`,
    skipped.length > 0 && `Skipped as optional, with no value: ${names(skipped)}.`,
  ].filter(Boolean);
}

function minimumSentence(group, { value, veto: minimum }) {
  const shown = groupScore(value, minimum);
  return `The group ${nameOf(group)} scores ${shown}, below its minimum of ${exact(minimum)}.`;
}

function vetoSentence(criterion, { value, veto }) {
  const format = amountBeside(value, veto);
  const [has, limit] = [value, veto].map((each) => valueWithUnit(criterion, each, format));
  const isUpper = isTarget(criterion) && value > veto;
  if (gradeOf(criterion, veto)) {
    const rule = isUpper ? `at most “${limit}” is allowed` : `“${limit}” is required`;
    return `${nameOf(criterion)} is “${has}”; ${rule}.`;
  }
  const aboveOrBelow = value > veto ? "above" : "below";
  const level = isUpper ? "upper veto level" : "veto level";
  return `${nameOf(criterion)} is ${has}, ${aboveOrBelow} the ${level} of ${limit}.`;
}
