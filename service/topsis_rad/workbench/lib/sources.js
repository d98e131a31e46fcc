// Where a criterion's values come from, in the buyer's words. An observation is an order line.

import { counted } from "./format.js";

export const SOURCES = [
  ["stored", "The supplier, as typed or imported"],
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

export function isObserved({ source }) {
  return source === "observations";
}

export function storedCriteria({ criteria }) {
  return criteria.filter((criterion) => !isObserved(criterion));
}

/** Such as "average by quantity". A code from a later release is shown as it is. */
export function aggregateText(aggregate) {
  return new Map(LINE_AGGREGATES).get(aggregate)?.toLowerCase() ?? aggregate;
}

/** Such as "From order lines: average, of at least 3 lines", or null for a stored criterion. */
export function sourceText(criterion) {
  if (!isObserved(criterion)) return null;
  const { aggregate, min_count: least } = criterion;
  const needs = least > 1 ? `, of at least ${counted(least, "line")}` : "";
  return `From order lines: ${aggregateText(aggregate)}${needs}`;
}
