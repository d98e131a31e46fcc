// Over time, Compare: any two versions side by side.

import { get } from "../../api/http.js";
import { problemPath } from "../../api/paths.js";
import { noticeText } from "../../lib/api-words.js";
import { h } from "../../lib/dom.js";
import { exclusionIn } from "../../lib/exclusions.js";
import { count, listed } from "../../lib/format.js";
import { methodOf } from "../../lib/methods.js";
import { addressWith, go, problemAddress } from "../../lib/router.js";
import { criterionFinder, nameOf, versionOf, versionOptions, wordFor } from "../../lib/words.js";
import { card, headlineFigures } from "../../ui/card.js";
import { addressSwitch, field, select } from "../../ui/inputs.js";
import { badge, empty, notice, sentences } from "../../ui/messages.js";
import { pager } from "../../ui/pager.js";
import { loadOnce } from "../../ui/region.js";
import { sideBySide } from "../side-by-side.js";
import { notInForceNotice } from "./versions.js";

const MOST_REASONS = 8;
const CHANGES = [
  ["added", "New"],
  ["removed", "Gone"],
  ["newly_vetoed", "Newly vetoed"],
  ["requalified", "Qualified again"],
  ["changed", "Values changed"],
  ["unchanged", "Same values"],
];

export function compareView(context) {
  const { problem, versions, query } = context;
  if (versions.length < 2)
    return empty(
      "There is only one version",
      "Evaluate again later, and the two can be compared here.",
    );
  const { base, target } = chosenPair(context);
  const mayRestate = base.scale_id !== target.scale_id && methodOf(target).fixedScale;
  const restating = addressSwitch(
    `Score version ${base.version} on the standard of version ${target.version}`,
    "restate",
    query,
  );
  const restate = mayRestate && restating.value;
  const change = query.get("change") || null;
  const move = query.get("standing_change") || null;
  const filters = { change, standing_change: move };
  const request = { base: base.version, target: target.version, restate, ...filters };
  const load = (page, signal) =>
    get(problemPath(problem, "comparison"), { ...request, ...page }, { signal });
  const choices = h(
    "div.actions.spaced",
    versionChoice("From", "base", base, { versions, base, target }),
    versionChoice("To", "target", target, { versions, base, target }),
    mayRestate && restating.element,
  );
  const outcome = loadOnce(async (signal) => {
    const comparison = await load({ limit: 1 }, signal);
    return [
      verdict(comparison, restate, base, target),
      headlines(comparison.summary),
      card(
        { title: "Side by side", actions: filterChoices(comparison.summary, filters) },
        pager(load, (page) => changesTable(page, problem, { base, target, restate })),
      ),
    ];
  });
  return [choices, notInForceNotice([base, target]), outcome];
}

// By default the latest in force and the one before it, or else the newest two that there are.
function chosenPair({ versions, timeline, evaluation, query }) {
  const named = (name) => versions.find(({ version }) => String(version) === query.get(name));
  const target =
    named("target") ??
    [evaluation, timeline.latest, versions[0]].find((each) => each && timeline.previous(each)) ??
    evaluation ??
    versions[0];
  const base =
    named("base") ??
    timeline.previous(target) ??
    versions.find(({ version }) => version === target.corrects) ??
    versions.find((each) => each !== target);
  return { base, target };
}

function versionChoice(label, name, chosen, { versions, base, target }) {
  const onChoose = (version) =>
    go(addressWith({ base: base.version, target: target.version, [name]: version }));
  const options = versionOptions(versions);
  return field(label, select(options, chosen.version, { name, onChoose }));
}

function verdict({ comparable, reasons }, isRestated, base, target) {
  if (isRestated) {
    const how = `The data of version ${base.version} is scored on the standard of version ${target.version}. Nothing is stored.`;
    return notice("info", h("strong", "Restated."), " ", how);
  }
  if (comparable)
    return notice(
      "info",
      h("strong", "The scores are comparable."),
      " Both versions are on one scale.",
    );
  const title = h("p", h("strong", "The scores are not comparable,"), " since the scale changed:");
  const named = [base, target].flatMap(({ criteria, groups }) => [...criteria, ...groups]);
  const texts = reasons.slice(0, MOST_REASONS).map((reason) => noticeText(reason, named));
  const more =
    reasons.length > texts.length && h("p", `And ${count(reasons.length - texts.length)} more.`);
  return notice("warning", title, sentences(texts), more);
}

function headlines(summary) {
  return headlineFigures([
    ["Standings", `${count(summary.promoted)} promoted`, `${count(summary.demoted)} demoted`],
    ["Came and went", `${count(summary.added)} new`, `${count(summary.removed)} gone`],
    [
      "Vetoes",
      `${count(summary.newly_vetoed)} newly vetoed`,
      `${count(summary.requalified)} qualified again`,
    ],
    ["Values", `${count(summary.changed)} changed`, `${count(summary.unchanged)} the same`],
    ["Rank reversals", count(summary.reversals), "Pairs that swapped with unchanged values"],
  ]);
}

function filterChoices(summary, chosen) {
  const choice = (label, name, all, options) => {
    const onChoose = (value) => go(addressWith({ [name]: value || null }));
    return field(label, select([["", all], ...options], chosen[name], { name, onChoose }));
  };
  const changes = CHANGES.map(([code, word]) => [code, `${word} (${count(summary[code])})`]);
  return [
    choice("Standing", "standing_change", "Any", [
      ["up", `Promoted (${count(summary.promoted)})`],
      ["down", `Demoted (${count(summary.demoted)})`],
    ]),
    choice("Show", "change", "All suppliers", changes),
  ];
}

function changesTable(page, problem, { base, target, restate }) {
  if (page.items.length === 0)
    return empty("No such suppliers", "None changed in this way between these versions.");
  const find = criterionFinder(target.criteria);
  const values = ({ key, change, changed_criteria: changed }) => {
    if (exclusionIn(target, key)) return ["Excluded: ", h("q", exclusionIn(target, key).reason)];
    if (exclusionIn(base, key)) return "No longer excluded";
    if (change === "changed") return `Changed: ${listed(changed.map(find).map(nameOf), 2)}`;
    return change !== "unchanged" && wordFor(CHANGES, change);
  };
  const note = (item) =>
    item.standing_change ? [values(item), standingChange(item)] : values(item);
  const rankings = {
    base: {
      title: versionOf(base) + (restate ? ", restated" : ""),
      model: restate ? target : base,
      version: base,
    },
    target: { title: versionOf(target), model: target },
  };
  const href = ({ key }) => problemAddress(problem, "time/trends", { key });
  return sideBySide(page, rankings, { note, href, showsScoreChange: true });
}

function standingChange({ standing_change: change, base, target }) {
  const place = ({ standing, status }) =>
    standing ?? (status === "vetoed" ? "vetoed" : "no standing");
  const word = change === "up" ? badge("good", "Promoted") : badge("bad", "Demoted");
  return h("span.second", word, " from ", h("bdi", place(base)), " to ", h("bdi", place(target)));
}
