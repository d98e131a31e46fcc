// Values formed from order lines or marks. No supplier holds them, so they are read from a version.

import { byKey, mapOf } from "../lib/maps.js";
import { isFormed } from "../lib/sources.js";
import { get } from "./http.js";
import { evaluationPath } from "./paths.js";

const MOST_SUPPLIERS = 10_000;

/**
 * Gives { evaluation, keys, bySupplier } from the latest version in force, where `keys` are the
 * criteria that it formed as they are formed now. Null if there are none, or too many suppliers.
 */
export async function loadFormedValues(criteria, { latest: evaluation }, signal) {
  if (!evaluation) return null;
  const then = byKey(evaluation.criteria);
  const isAsThen = ({ key, source, aggregate }) =>
    then[key]?.source === source && then[key].aggregate === aggregate;
  const keys = criteria.filter((each) => isFormed(each) && isAsThen(each)).map(({ key }) => key);
  const { ranked, vetoed, incomplete } = evaluation.counts;
  if (keys.length === 0 || ranked + vetoed + incomplete > MOST_SUPPLIERS) return null;
  // Only the bundle has the values of those that were not ranked too.
  const bundle = await get(evaluationPath(evaluation, "export"), { format: "json" }, { signal });
  const pick = ({ values }) => mapOf(keys.map((key) => [key, values[key] ?? null]));
  return { evaluation, keys, bySupplier: byKey(bundle.alternatives, pick) };
}
