// Says why the ranking on screen may not be the one to act on.

import { get } from "../../api/http.js";
import { h } from "../../lib/dom.js";
import { listed } from "../../lib/format.js";
import { byKey, changedEntries } from "../../lib/maps.js";
import { isDue, periodText } from "../../lib/periods.js";
import { addressWith, problemAddress } from "../../lib/router.js";
import { formedFrom } from "../../lib/sources.js";
import { notice } from "../../ui/messages.js";
import { modelOf } from "../profiles.js";
import { withdrawalText } from "../time/amending.js";

export function outOfDateNotices(context) {
  const { corrects, reason } = context.evaluation;
  return [
    staleNotice(context),
    placeNotice(context) || [dueNotice(context), rulesNotice(context)],
    corrects && notice("info", `This corrects version ${corrects}: `, h("q", reason)),
  ];
}

/** With no calendar nothing goes stale, so this asks whether the latest version's data changed. */
export async function dataChangedNotice({ problem, evaluation, timeline, signal }) {
  if (problem.calendar || evaluation !== timeline.latest) return null;
  const found = await get("v1/overview", { search: problem.name }, { signal });
  if (!found.items.find(({ id }) => id === problem.id)?.data_changed) return null;
  const what = evaluation.ratings ? "The suppliers or the marks" : "The suppliers";
  return notice(
    "warning",
    `${what} have changed since this version was stored. Evaluate again to rank on them.`,
  );
}

function linkTo({ version }, text) {
  return h("a", { href: addressWith({ version, standing: null }) }, text);
}

function periodsLink(problem) {
  return h("a", { href: problemAddress(problem, "time/periods") }, "See the periods");
}

function placeNotice({ evaluation, timeline }) {
  const [beside, { latest }] = [timeline.beside(evaluation), timeline];
  const inForce = beside && linkTo(beside, `See version ${beside.version}, which is in force`);
  if (evaluation.withdrawn) {
    const title = h("strong", "This version is not in force.");
    return notice("warning", title, " ", withdrawalText(evaluation), " ", inForce);
  }
  if (evaluation.restates)
    return notice("info", `This is the data of version ${evaluation.restates}, scored again.`);
  if (!evaluation.in_force) return notice("warning", "This version has been replaced. ", inForce);
  return (
    latest !== evaluation &&
    notice("info", "This is an earlier version. ", linkTo(latest, "See the latest"))
  );
}

function staleNotice({ problem, evaluation, periods }) {
  const own = periods.find(({ version }) => version === evaluation.version);
  if (own?.state !== "stale") return null;
  const isOwnKind = own.period === evaluation.period;
  return notice(
    "warning",
    h("strong", `${periodText(own.period)} is stale.`),
    ` ${isOwnKind ? `Its ${formedFrom(evaluation.criteria)} have` : "The calendar has"} changed since this version was stored. `,
    periodsLink(problem),
  );
}

function dueNotice({ problem, evaluation, periods }) {
  const later = periods
    .filter((each) => each.start > evaluation.as_of && isDue(problem.calendar, each))
    .map(({ period }) => periodText(period));
  const text = `Later ${formedFrom(problem.criteria) || "periods"} are not evaluated yet: ${listed(later, 3)}. `;
  return later.length > 0 && notice("info", text, periodsLink(problem));
}

function rulesNotice({ problem, evaluation, profiles }) {
  const today = profiles.find(({ id }) => id === evaluation.profile?.id);
  const since = (what) => notice("info", `${what} changed since this version was stored.`);
  if (today && today.revision !== evaluation.profile.revision) {
    return since(`The profile “${today.name}” has`);
  }
  if (scoreDifferently(evaluation, modelOf(problem, today)))
    return since("The criteria or weights have");
  const hasOtherWindow =
    evaluation.observations && evaluation.calendar.window !== problem.calendar?.window;
  return hasOtherWindow && since("The calendar has");
}

function scoreDifferently(...models) {
  const fields = ["direction", "weight", "group", "source", "aggregate", "min_count"];
  const rules = models.map(({ criteria, groups }) =>
    byKey([...criteria, ...groups], (item) => fields.map((field) => item[field])),
  );
  return Object.keys(changedEntries(...rules)).length > 0;
}
