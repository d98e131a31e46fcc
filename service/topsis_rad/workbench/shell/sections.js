// The views of a problem, by tab. A view that is `under` another has no link of its own.

import { importView } from "../views/import/import.js";
import { criteriaView } from "../views/model/criteria/criteria.js";
import { levelsView } from "../views/model/levels/levels.js";
import { suppliersView } from "../views/model/suppliers.js";
import { debriefView } from "../views/ranking/debrief.js";
import { heatMapView } from "../views/ranking/heat-map.js";
import { recordView } from "../views/ranking/record.js";
import { resultsView } from "../views/ranking/results.js";
import { stepsView } from "../views/ranking/steps.js";
import { supplierView } from "../views/ranking/supplier.js";
import { compareView } from "../views/time/compare.js";
import { trendsView } from "../views/time/trends.js";
import { versionsView } from "../views/time/versions.js";
import { methodsView } from "../views/try/methods.js";
import { reversalsView } from "../views/try/reversals.js";
import { sharesView } from "../views/try/shares.js";
import { stabilityView } from "../views/try/stability.js";
import { sweepView } from "../views/try/sweep.js";
import { whatIfView } from "../views/try/what-if.js";

const OF_ONE_VERSION = { needsVersions: true, isOfOneVersion: true };

export const SECTIONS = [
  section("model", "Model", {}, [
    ["criteria", "Criteria", criteriaView],
    ["suppliers", "Suppliers", suppliersView],
    ["levels", "Levels", levelsView],
    ["import", "Import a file", importView, "suppliers"],
  ]),
  section("ranking", "Ranking", OF_ONE_VERSION, [
    ["results", "Results", resultsView],
    ["heat-map", "Heat map", heatMapView],
    ["steps", "Steps", stepsView],
    ["record", "Record", recordView],
    ["supplier", "Explanation", supplierView, "results"],
    ["debrief", "Debrief", debriefView, "results"],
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
    ["versions", "Versions", versionsView],
    ["trends", "Trends", trendsView],
    ["compare", "Compare", compareView],
  ]),
];

/** Finds the view at a path. A section alone means its first view, and no path the ranking. */
export function findView(path) {
  const wanted = path || "ranking";
  const views = SECTIONS.flatMap((each) => each.views);
  return views.find((view) => view.path === wanted || view.section.name === wanted);
}

function section(name, title, traits, views) {
  const made = { name, title, ...traits };
  made.views = views.map(([viewName, viewTitle, draw, under]) => ({
    section: made,
    name: viewName,
    path: `${name}/${viewName}`,
    title: viewTitle,
    draw,
    under,
  }));
  return made;
}
