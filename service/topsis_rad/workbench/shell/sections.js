// The views of a problem, by tab. A view that is `under` another has no link of its own.
// One that `keeps` some of the address's parameters is linked to with them.

import { isRated } from "../lib/sources.js";
import { agreementView } from "../views/committee/agreement.js";
import { bidMarksView } from "../views/committee/bid.js";
import { enteringView } from "../views/committee/entering.js";
import { evaluatorsView } from "../views/committee/evaluators.js";
import { importView, lineImportView } from "../views/import/import.js";
import { criteriaView } from "../views/model/criteria/criteria.js";
import { collectiveView } from "../views/model/levels/collective.js";
import { levelsView } from "../views/model/levels/levels.js";
import { suppliersView } from "../views/model/suppliers.js";
import { awardView } from "../views/ranking/award/award.js";
import { byEvaluatorView } from "../views/ranking/committee/evaluators.js";
import { debriefView } from "../views/ranking/debrief.js";
import { heatMapView } from "../views/ranking/heat-map.js";
import { recordView } from "../views/ranking/record.js";
import { resultsView } from "../views/ranking/results.js";
import { stepsView } from "../views/ranking/steps.js";
import { supplierView } from "../views/ranking/supplier.js";
import { compareView } from "../views/time/compare.js";
import { linesView } from "../views/time/periods/lines.js";
import { periodsView } from "../views/time/periods/periods.js";
import { trendsView } from "../views/time/trends.js";
import { versionsView } from "../views/time/versions.js";
import { methodsView } from "../views/try/methods.js";
import { reversalsView } from "../views/try/reversals.js";
import { sharesView } from "../views/try/shares.js";
import { stabilityView } from "../views/try/stability.js";
import { sweepView } from "../views/try/sweep.js";
import { whatIfView } from "../views/try/what-if.js";

const OF_ONE_VERSION = { needsVersions: true, isOfOneVersion: true, keeps: ["version"] };
const OF_A_COMMITTEE = { needsCommittee: true, keeps: ["period", "exclude"] };
const OF_A_CALENDAR = { needsVersions: false, needsCalendar: true };

export const SECTIONS = [
  section("model", "Model", {}, [
    ["criteria", "Criteria", criteriaView],
    ["suppliers", "Suppliers", suppliersView],
    ["levels", "Levels", levelsView],
    ["import", "Import a file", importView, { under: "suppliers" }],
    ["collective", "Collective levels", collectiveView, { under: "levels" }],
  ]),
  section("committee", "Committee", OF_A_COMMITTEE, [
    ["evaluators", "Evaluators", evaluatorsView],
    ["agreement", "Agreement", agreementView],
    ["marks", "Marks", bidMarksView],
    ["marking", "Enter marks", enteringView, { under: "evaluators" }],
  ]),
  section("ranking", "Ranking", OF_ONE_VERSION, [
    ["results", "Results", resultsView],
    ["heat-map", "Heat map", heatMapView],
    ["steps", "Steps", stepsView],
    ["evaluators", "By evaluator", byEvaluatorView, { isOfMarks: true }],
    ["award", "Award", awardView],
    ["record", "Record", recordView],
    ["supplier", "Explanation", supplierView, { under: "results" }],
    ["debrief", "Debrief", debriefView, { under: "results" }],
  ]),
  section("try", "Try", OF_ONE_VERSION, [
    ["what-if", "What if", whatIfView],
    ["methods", "Methods", methodsView],
    ["stability", "Stability", stabilityView],
    ["sweep", "Sweep", sweepView],
    ["shares", "Rank shares", sharesView],
    ["reversals", "Reversals", reversalsView],
  ]),
  section("time", "Over time", { needsVersions: true }, [
    ["periods", "Periods", periodsView, OF_A_CALENDAR],
    ["versions", "Versions", versionsView],
    ["trends", "Trends", trendsView],
    ["compare", "Compare", compareView],
    ["lines", "Order lines", linesView, { ...OF_A_CALENDAR, under: "periods" }],
    ["import", "Add order lines", lineImportView, { ...OF_A_CALENDAR, under: "periods" }],
  ]),
];

/**
 * Finds the view at a path. A section alone means its first view that any problem has, and no path
 * the ranking.
 */
export function findView(path) {
  const wanted = path || "ranking";
  const views = SECTIONS.flatMap((each) => each.views);
  return views.find(
    (view) => view.path === wanted || (view.section.name === wanted && !view.needsCalendar),
  );
}

/** The views of a section that have a link for this problem and version. */
export function linkedViews({ views }, { problem, evaluation }) {
  return views.filter(
    (view) =>
      !view.under &&
      (!view.needsCalendar || problem.calendar) &&
      (!view.needsCommittee || problem.criteria.some(isRated)) &&
      (!view.isOfMarks || evaluation?.ratings),
  );
}

function section(name, title, traits, views) {
  const made = { name, title };
  made.views = views.map(([viewName, viewTitle, draw, ownTraits]) => ({
    section: made,
    name: viewName,
    path: `${name}/${viewName}`,
    title: viewTitle,
    draw,
    ...traits,
    ...ownTraits,
  }));
  return made;
}
