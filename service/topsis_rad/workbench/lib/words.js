// The words that the page shows for the API's codes, criteria and values.

import { amount, count, day, exact } from "./format.js";
import { byKey } from "./maps.js";
import { methodOf } from "./methods.js";
import { periodText } from "./periods.js";
import { isFormed } from "./sources.js";
import { whyNotInForce } from "./timeline.js";

export const DIRECTIONS = [
  ["benefit", "Higher is better"],
  ["cost", "Lower is better"],
  ["target", "Target range"],
];
export const NORMALIZATIONS = [
  ["vector", "Vector"],
  ["minmax", "Min-max"],
  ["max", "Maximum"],
  ["sum", "Sum"],
];
export const STATUSES = [
  ["ranked", "Ranked"],
  ["vetoed", "Vetoed"],
  ["incomplete", "Incomplete"],
  ["excluded", "Excluded"],
];

/** The word for a code. A code from a later release is shown as it is. */
export function wordFor(words, code) {
  return words.find(([known]) => known === code)?.[1] ?? code;
}

/** The name of a supplier, a criterion or a group, or its key if it has none. */
export function nameOf({ key, name }) {
  return name || key;
}

export function nameWithUnit(criterion) {
  return criterion.unit ? `${nameOf(criterion)} (${criterion.unit})` : nameOf(criterion);
}

export function directionOf(criterion) {
  return wordFor(DIRECTIONS, criterion.direction);
}

/** Such as "Classic TOPSIS (vector)", or the title alone if there is no normalisation. */
export function methodWithNormalization(evaluation) {
  const { normalization } = evaluation;
  const name = methodOf(evaluation).title;
  return normalization ? `${name} (${wordFor(NORMALIZATIONS, normalization).toLowerCase()})` : name;
}

export function versionOf({ version, label, period, as_of: asOf }) {
  return `Version ${version} · ${label || (period ? periodText(period) : day(asOf))}`;
}

/** Such as "1 vetoed, 0 incomplete, 2 excluded", for a version. */
export function unrankedText({ counts: { vetoed, incomplete }, excluded }) {
  const leftOut = excluded.length > 0 ? `, ${count(excluded.length)} excluded` : "";
  return `${count(vetoed)} vetoed, ${count(incomplete)} incomplete${leftOut}`;
}

/** [number, text] pairs to choose a version from. One that is not in force says why. */
export function versionOptions(versions) {
  return versions.map((each) => {
    const why = whyNotInForce(each);
    return [each.version, why ? `${versionOf(each)} (${why})` : versionOf(each)];
  });
}

/** A criterion's own [label, number] pairs, from the lowest number up. */
export function definedGradesOf(criterion) {
  return Object.entries(criterion.grades ?? {}).sort(([, one], [, other]) => one - other);
}

/** The grades that a scored value can be. An average or a sum of grades is a plain number. */
export function gradesOf(criterion) {
  const isOneGiven = ["min", "max", "last"].includes(criterion.aggregate);
  return isFormed(criterion) && !isOneGiven ? [] : definedGradesOf(criterion);
}

/** A value as its grade, or else as a bare number. */
export function bareValue(criterion, value, format = amount) {
  if (value === null || value === undefined) return "missing";
  return gradeOf(criterion, value) ?? format(value);
}

export function valueWithUnit(criterion, value, format = amount) {
  const bare = bareValue(criterion, value, format);
  if (!criterion.unit || typeof value !== "number" || gradeOf(criterion, value)) return bare;
  return criterion.unit === "%" ? `${bare}%` : `${bare}\u00a0${criterion.unit}`;
}

/** Finds criteria or groups by key. One that is no longer there is known by its key alone. */
export function criterionFinder(criteria) {
  const known = byKey(criteria);
  return (key) => known[key] ?? { key };
}

/** Such as "12 to 14 °C", or one value if the ends are equal. */
export function spanWithUnit(criterion, low, high, format = amount) {
  const last = valueWithUnit(criterion, high, format);
  return low === high ? last : `${bareValue(criterion, low, format)} to ${last}`;
}

/** The "veto" or the "desired" level. A target has two of each: "10 and 16", "12 to 14". */
export function levelText(criterion, level, which, format = amount) {
  const [lower, upper] = [level[which], level[`upper_${which}`]];
  if (typeof upper !== "number") return valueWithUnit(criterion, lower, format);
  if (which === "desired") return spanWithUnit(criterion, lower, upper, format);
  return `${bareValue(criterion, lower, format)} and ${valueWithUnit(criterion, upper, format)}`;
}

/** Such as "0 to 5" or "From 0", or null for a criterion with no `min` and no `max`. */
export function limitsText({ min = null, max = null }) {
  if (min === null) return max === null ? null : `Up to ${exact(max)}`;
  return max === null ? `From ${exact(min)}` : `${exact(min)} to ${exact(max)}`;
}

/** Such as "in Quality", or null for a criterion that is in no group. */
export function placeOf({ group }, { groups }) {
  return typeof group === "string" ? `in ${nameOf(criterionFinder(groups)(group))}` : null;
}

export function gradeOf(criterion, value) {
  return gradesOf(criterion).find(([, grade]) => grade === value)?.[0];
}
