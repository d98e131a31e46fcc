// The suppliers that a version left out, and which of them the next one should leave out too.

import { periodOf } from "./periods.js";

/** The { key, reason } with which a version excluded this supplier, if it did. */
export function exclusionIn({ excluded = [] }, key) {
  return excluded.find((each) => each.key === key);
}

/**
 * Lists { key, reason, version } for what is excluded so far: in the latest version in force up
 * to `period`, if there is a calendar, and in any later try that was withdrawn.
 */
export function exclusionsSoFar({ problem: { calendar }, versions, timeline }, period) {
  const periodIn = (each) => calendar && periodOf(calendar, each.as_of);
  const latest = timeline.inForce.findLast((each) => !period || periodIn(each) <= period);
  // Withdrawing a version does not bring back a bid that had been withdrawn.
  const withdrawn = versions.find(
    (each) =>
      each.withdrawn &&
      !each.restates &&
      each.version > (latest?.version ?? 0) &&
      (!period || periodIn(each) === period),
  );
  const entries = [latest, withdrawn]
    .filter(Boolean)
    .flatMap(({ excluded, version }) => excluded.map((each) => [each.key, { ...each, version }]));
  return [...new Map(entries).values()];
}
