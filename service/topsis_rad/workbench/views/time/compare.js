// Over time, Compare: any two versions side by side.

import { get } from "../../api/http.js";
import { problemPath } from "../../api/paths.js";
import { noticeText } from "../../lib/api-words.js";
import { h } from "../../lib/dom.js";
import { count, listed } from "../../lib/format.js";
import { methodOf } from "../../lib/methods.js";
import { addressWith, go, problemAddress } from "../../lib/router.js";
import { criterionFinder, nameOf, versionOf, wordFor } from "../../lib/words.js";
import { card, headlineFigures } from "../../ui/card.js";
import { addressSwitch, field, select } from "../../ui/inputs.js";
import { empty, notice, sentences } from "../../ui/messages.js";
import { pager } from "../../ui/pager.js";
import { loadOnce } from "../../ui/region.js";
import { sideBySide } from "../side-by-side.js";
import { previousVersion } from "./versions.js";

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
  const { problem, versions, evaluation, query } = context;
  if (versions.length < 2)
    return empty(
      "There is only one version",
      "Evaluate again later, and the two can be compared here.",
    );
  const named = (name) => versions.find(({ version }) => String(version) === query.get(name));
  const target =
    named("target") ?? (previousVersion(evaluation, versions) ? evaluation : versions[0]);
  const base = named("base") ?? previousVersion(target, versions) ?? versions[0];
  const mayRestate = base.scale_id !== target.scale_id && methodOf(target).fixedScale;
  const restating = addressSwitch(
    `Score version ${base.version} on the standard of version ${target.version}`,
    "restate",
    query,
  );
  const restate = mayRestate && restating.value;
  const change = query.get("change") || null;
  const request = { base: base.version, target: target.version, restate, change };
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
        { title: "Side by side", actions: changeChoice(comparison.summary, change) },
        pager(load, (page) => changesTable(page, problem, { base, target, restate })),
      ),
    ];
  });
  return [choices, outcome];
}

function versionChoice(label, name, chosen, { versions, base, target }) {
  const onChoose = (version) =>
    go(addressWith({ base: base.version, target: target.version, [name]: version }));
  const options = versions.map((each) => [each.version, versionOf(each)]);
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

function changeChoice(summary, chosen) {
  const options = CHANGES.map(([code, word]) => [code, `${word} (${count(summary[code])})`]);
  const onChoose = (change) => go(addressWith({ change: change || null }));
  return field(
    "Show",
    select([["", "All suppliers"], ...options], chosen, { name: "change", onChoose }),
  );
}

function changesTable(page, problem, { base, target, restate }) {
  if (page.items.length === 0)
    return empty("No such suppliers", "None changed in this way between these versions.");
  const find = criterionFinder(target.criteria);
  const note = ({ change, changed_criteria: changed }) =>
    change === "changed"
      ? `Changed: ${listed(changed.map(find).map(nameOf), 2)}`
      : change !== "unchanged" && wordFor(CHANGES, change);
  const rankings = {
    base: {
      title: versionOf(base) + (restate ? ", restated" : ""),
      model: restate ? target : base,
    },
    target: { title: versionOf(target), model: target },
  };
  const href = ({ key }) => problemAddress(problem, "time/trends", { key });
  return sideBySide(page, rankings, { note, href, showsScoreChange: true });
}
