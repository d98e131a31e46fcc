// Reading an evaluation's results.

import { get } from "./http.js";
import { evaluationPath } from "./paths.js";

/** Gives a pager's `load` for the results that match the filters. */
export function resultsOf(evaluation, filters) {
  return (page, signal) =>
    get(evaluationPath(evaluation, "results"), { ...page, ...filters }, { signal });
}

/** A pager's `load` for the steps, with each row joined to its result. Both lists go by rank. */
export function stepsOf(evaluation) {
  return async ({ limit, cursor }, signal) => {
    const [steps, results] = await Promise.all([
      get(evaluationPath(evaluation, "steps"), { limit, cursor: cursor?.steps }, { signal }),
      resultsOf(evaluation, { status: "ranked" })({ limit, cursor: cursor?.results }, signal),
    ]);
    const items = steps.items.map((step, index) => ({ ...results.items[index], ...step }));
    const next = steps.next_cursor && { steps: steps.next_cursor, results: results.next_cursor };
    return { ...steps, items, next_cursor: next };
  };
}

/** Gives a function from any of these keys to its supplier's name. */
export async function loadSupplierNames(evaluation, keys, signal) {
  const names = new Map();
  const note = async (filters) => {
    const { items } = await resultsOf(evaluation, filters)({}, signal);
    for (const { key, name } of items) names.set(key, name);
  };
  // An analysis mostly speaks of the leaders, which the first page holds.
  await note({});
  const unknown = [...new Set(keys)].filter((key) => key !== null && !names.has(key));
  await Promise.all(unknown.map((key) => note({ key })));
  return (key) => names.get(key) || key;
}
