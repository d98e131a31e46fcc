// The suppliers that a profile is tried on while it is edited.

import { get } from "../../../api/http.js";
import { loadObservedValues } from "../../../api/observed-values.js";
import { problemPath } from "../../../api/paths.js";
import { count, listed } from "../../../lib/format.js";
import { mapOf } from "../../../lib/maps.js";
import { isObserved } from "../../../lib/sources.js";
import { nameOf, versionOf } from "../../../lib/words.js";

const MOST_IN_STRIPS = 10_000;

/**
 * Gives { items, total, isWhole, notes }. `isWhole` says whether a ranking of the items is one of
 * all suppliers on all criteria, and `notes` are sentences on what the items are.
 */
export async function loadSample({ problem, timeline, signal }) {
  const [page, observed] = await Promise.all([
    get(problemPath(problem, "alternatives"), { limit: MOST_IN_STRIPS }, { signal }),
    loadObservedValues(problem.criteria, timeline, signal),
  ]);
  const formed = problem.criteria.filter(isObserved);
  const unknown = formed.filter(({ key }) => !observed?.keys.includes(key));
  // A value that a supplier kept from before its criterion was observed is never scored.
  const blanks = formed.map(({ key }) => [key, null]);
  const withObserved = (supplier) => ({
    ...supplier,
    values: mapOf([
      ...Object.entries(supplier.values),
      ...blanks,
      ...Object.entries(observed?.bySupplier[supplier.key] ?? {}),
    ]),
  });
  const known = page.items.filter(({ key }) => !observed || key in observed.bySupplier);
  const notes = [
    page.next_cursor &&
      `The strips show the first ${count(page.items.length)} of ${count(page.total)} suppliers.`,
    observed &&
      `Values from order lines are those of “${versionOf(observed.evaluation)}”, for the suppliers in it.`,
    unknown.length > 0 &&
      `The values of ${listed(unknown.map(nameOf))} are formed from order lines when a period is evaluated, so they have no strip here. Suggested levels use the latest lines.`,
  ];
  return {
    items: formed.length > 0 ? known.map(withObserved) : known,
    total: page.total,
    isWhole: !page.next_cursor && unknown.length === 0,
    notes: notes.filter(Boolean),
  };
}
