// Where a criterion's values come from, in the buyer's words. An observation is an order line,
// and a rating is a mark.

import { counted, listed } from "./format.js";

export const SOURCES = [
  ["stored", "The supplier, as typed or imported"],
  ["ratings", "A committee's marks"],
  ["observations", "The period's order lines"],
];
/** The ways to make one value of several rows. */
export const AGGREGATES = [
  ["mean", "Average"],
  ["sum", "Sum"],
  ["median", "Median"],
  ["min", "Lowest"],
  ["max", "Highest"],
  ["last", "Last"],
];
/** Order lines also have quantities to go by. */
export const LINE_AGGREGATES = AGGREGATES.toSpliced(
  1,
  0,
  ["weighted_mean", "Average by quantity"],
  ["per_quantity", "Sum per unit of quantity"],
);
export const MARK_AGGREGATES = AGGREGATES.filter(([code]) =>
  ["mean", "median", "min"].includes(code),
);

export function isObserved({ source }) {
  return source === "observations";
}

export function isRated({ source }) {
  return source === "ratings";
}

/** Whether its values are formed when a version is made, so that no supplier holds them. */
export function isFormed(criterion) {
  return isObserved(criterion) || isRated(criterion);
}

export function storedCriteria({ criteria }) {
  return criteria.filter((criterion) => !isFormed(criterion));
}

/** What these criteria are formed from: "order lines", "marks", both, or "" if from neither. */
export function formedFrom(criteria) {
  const kinds = [criteria.some(isObserved) && "order lines", criteria.some(isRated) && "marks"];
  return listed(kinds.filter(Boolean));
}

/** Such as "average by quantity". A code from a later release is shown as it is. */
export function aggregateText(aggregate) {
  return new Map(LINE_AGGREGATES).get(aggregate)?.toLowerCase() ?? aggregate;
}

/** Such as "From order lines: average, of at least 3 lines", or null for a stored criterion. */
export function sourceText(criterion) {
  if (!isFormed(criterion)) return null;
  const { aggregate, min_count: least } = criterion;
  const noun = isRated(criterion) ? "mark" : "line";
  const needs = least > 1 ? `, of at least ${counted(least, noun)}` : "";
  return `From ${formedFrom([criterion])}: ${aggregateText(aggregate)}${needs}`;
}
