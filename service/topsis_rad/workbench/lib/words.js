// The words that the page shows for the API's codes, criteria, values and vetoes.

import { amount, day, exact, listed } from "./format.js";
import { byKey } from "./maps.js";
import { methodOf } from "./methods.js";

export const DIRECTIONS = [
  ["benefit", "Higher is better"],
  ["cost", "Lower is better"],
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
];

/** The word for a code. A code from a later release is shown as it is. */
export function wordFor(words, code) {
  return words.find(([known]) => known === code)?.[1] ?? code;
}

/** The name of a supplier or a criterion, or its key if it has none. */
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

export function versionOf({ version, label, as_of: asOf }) {
  return `Version ${version} · ${label || day(asOf)}`;
}

/** [label, number] pairs, from the lowest number up. */
export function gradesOf(criterion) {
  return Object.entries(criterion.grades ?? {}).sort(([, one], [, other]) => one - other);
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

/** Finds criteria by key. One that is no longer there is known by its key alone. */
export function criterionFinder(criteria) {
  const known = byKey(criteria);
  return (key) => known[key] ?? { key };
}

/** Sentences on why a result has no score, or what stood in for a value. */
export function reasonsFor({ vetoes, missing, imputed }, criteria) {
  const find = criterionFinder(criteria);
  const names = (keys) => listed(keys.map(find).map(nameOf), Infinity);
  return [
    ...vetoes.map((veto) => vetoSentence(find(veto.criterion), veto)),
    missing.length > 0 && `No value for ${names(missing)}.`,
    imputed.length > 0 && `The profile's stand-in value was used for ${names(imputed)}.`,
  ].filter(Boolean);
}

function vetoSentence(criterion, { value, veto }) {
  const format = amount(value) === amount(veto) ? exact : amount;
  const [has, limit] = [value, veto].map((each) => valueWithUnit(criterion, each, format));
  if (gradeOf(criterion, veto)) return `${nameOf(criterion)} is “${has}”; “${limit}” is required.`;
  const aboveOrBelow = value > veto ? "above" : "below";
  return `${nameOf(criterion)} is ${has}, ${aboveOrBelow} the veto level of ${limit}.`;
}

function gradeOf(criterion, value) {
  return gradesOf(criterion).find(([, grade]) => grade === value)?.[0];
}
