// The suppliers that a profile is tried on while it is edited.

import { loadFormedValues } from "../../../api/formed-values.js";
import { get } from "../../../api/http.js";
import { problemPath } from "../../../api/paths.js";
import { exclusionsSoFar } from "../../../lib/exclusions.js";
import { count, listed } from "../../../lib/format.js";
import { mapOf } from "../../../lib/maps.js";
import { formedFrom, isFormed } from "../../../lib/sources.js";
import { nameOf, versionOf } from "../../../lib/words.js";

const MOST_IN_STRIPS = 10_000;

/**
 * Gives { items, total, isWhole, notes }. `isWhole` says whether a ranking of the items is one of
 * all suppliers on all criteria, and `notes` are sentences on what the items are.
 */
export async function loadSample(context) {
  const { problem, timeline, signal } = context;
  const [page, scored] = await Promise.all([
    get(problemPath(problem, "alternatives"), { limit: MOST_IN_STRIPS }, { signal }),
    loadFormedValues(problem.criteria, timeline, signal),
  ]);
  const formed = problem.criteria.filter(isFormed);
  const unknown = formed.filter(({ key }) => !scored?.keys.includes(key));
  // A value that a supplier kept from before its criterion was formed is never scored.
  const blanks = formed.map(({ key }) => [key, null]);
  const withFormed = (supplier) => ({
    ...supplier,
    values: mapOf([
      ...Object.entries(supplier.values),
      ...blanks,
      ...Object.entries(scored?.bySupplier[supplier.key] ?? {}),
    ]),
  });
  const excludedKeys = new Set(exclusionsSoFar(context).map(({ key }) => key));
  const excluded = page.items.filter(({ key }) => excludedKeys.has(key));
  const known = page.items.filter(
    ({ key }) => !excludedKeys.has(key) && (!scored || key in scored.bySupplier),
  );
  const notes = [
    page.next_cursor &&
      `The strips show the first ${count(page.items.length)} of ${count(page.total)} suppliers.`,
    scored &&
      `Values from ${formedFrom(formed.filter((each) => !unknown.includes(each)))} are those of “${versionOf(scored.evaluation)}”, for the suppliers in it.`,
    unknown.length > 0 && unknownText(problem, unknown),
    excluded.length > 0 && `Left out here, as excluded: ${listed(excluded.map(nameOf))}.`,
  ];
  return {
    items: formed.length > 0 ? known.map(withFormed) : known,
    total: page.total,
    isWhole: !page.next_cursor && unknown.length === 0,
    notes: notes.filter(Boolean),
  };
}

function unknownText({ calendar }, criteria) {
  const [names, from] = [listed(criteria.map(nameOf)), formedFrom(criteria)];
  const when = calendar ? "a period is evaluated" : "the suppliers are evaluated";
  return `The values of ${names} are formed from ${from} when ${when}, so they have no strip here. Suggested levels use the latest ${from}.`;
}
