// Versions in the order of time, which is not that of their numbers. The API says which are in force.

import { periodOf } from "./periods.js";

/**
 * Gives { inForce, latest, beside(version), previous(version) } for all of a problem's versions.
 * `inForce` goes from the earliest. The other three may find none.
 */
export function timelineOf({ calendar }, versions) {
  const byNumber = new Map(versions.map((each) => [each.version, each]));
  // With no calendar, a correction takes the place of what it corrects.
  const placeOf = ({ version, corrects, restates }) =>
    corrects || restates ? placeOf(byNumber.get(corrects ?? restates)) : version;
  // A version's own `period` may be of an earlier calendar.
  const slotOf = (each) => (calendar ? periodOf(calendar, each.as_of) : placeOf(each));
  const inForce = versions
    .filter((each) => each.in_force)
    .sort((one, other) => (slotOf(one) < slotOf(other) ? -1 : 1));
  return {
    inForce,
    latest: inForce.at(-1),
    /** The one that is in force in this one's period or place. */
    beside: (own) => inForce.find((each) => slotOf(each) === slotOf(own)),
    /** The one that this restates, or else the one in force for the time before its own. */
    previous: (own) =>
      byNumber.get(own.restates) ?? inForce.findLast((each) => slotOf(each) < slotOf(own)),
  };
}

/** Why a version is not in force: "withdrawn", "restated" or "replaced". Null if it is. */
export function whyNotInForce({ in_force: isInForce, withdrawn, restates }) {
  if (withdrawn) return "withdrawn";
  if (restates) return "restated";
  return isInForce ? null : "replaced";
}
