// Values that are formed from order lines. No supplier holds them, so they are read from a version.

import { byKey, mapOf } from "../lib/maps.js";
import { isObserved } from "../lib/sources.js";
import { get } from "./http.js";
import { evaluationPath } from "./paths.js";

const MOST_SUPPLIERS = 10_000;

/**
 * Gives { evaluation, keys, bySupplier } from the latest version in force, where `keys` are the
 * criteria that it formed as they are formed now. Null if there are none, or too many suppliers.
 */
export async function loadObservedValues(criteria, { latest: evaluation }, signal) {
  if (!evaluation) return null;
  const then = byKey(evaluation.criteria.filter(isObserved));
  const keys = criteria
    .filter((each) => isObserved(each) && then[each.key]?.aggregate === each.aggregate)
    .map(({ key }) => key);
  const { ranked, vetoed, incomplete } = evaluation.counts;
  if (keys.length === 0 || ranked + vetoed + incomplete > MOST_SUPPLIERS) return null;
  // Only the bundle has the values of those that were not ranked too.
  const bundle = await get(evaluationPath(evaluation, "export"), { format: "json" }, { signal });
  const pick = ({ values }) => mapOf(keys.map((key) => [key, values[key] ?? null]));
  return { evaluation, keys, bySupplier: byKey(bundle.alternatives, pick) };
}
