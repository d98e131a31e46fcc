// Ranking, Results: the scores, and who has none and why.

import { resultsOf } from "../../api/results.js";
import { bar, barAxis } from "../../charts/bars.js";
import { h } from "../../lib/dom.js";
import { count, counted, day, exact, listed, localDay, scoreAmong } from "../../lib/format.js";
import { methodOf } from "../../lib/methods.js";
import { periodText } from "../../lib/periods.js";
import { reasonsFor } from "../../lib/reasons.js";
import { addressWith, go } from "../../lib/router.js";
import { criterionFinder, methodWithNormalization, nameOf, unrankedText } from "../../lib/words.js";
import { card, headlineFigures } from "../../ui/card.js";
import { groupScoresText } from "../../ui/groups.js";
import { select } from "../../ui/inputs.js";
import { empty, sentences, warnings } from "../../ui/messages.js";
import { pager } from "../../ui/pager.js";
import {
  explanationAddress,
  keyFinder,
  nobodyRanked,
  standingBadge,
  supplierColumn,
} from "../../ui/suppliers.js";
import { table } from "../../ui/table.js";
import { awardNotice } from "./award/award.js";
import { excludedCard } from "./award/excluded.js";
import { exportButtons } from "./exports.js";
import { dataChangedNotice, outOfDateNotices } from "./out-of-date.js";

const UNRANKED = [
  ["vetoed", "Vetoed", "Each fails a requirement, which no strength elsewhere makes up for."],
  ["incomplete", "Incomplete", "A missing value is not a zero, so these have no score."],
];

export async function resultsView(context) {
  const { evaluation, signal } = context;
  const [first, award, changed] = await Promise.all([
    resultsOf(evaluation, { status: "ranked" })({ limit: 25 }, signal),
    awardNotice(context),
    evaluation.ratings && dataChangedNotice(context),
  ]);
  return [
    outOfDateNotices(context),
    changed,
    award,
    headlines(evaluation, first.items),
    warnings(evaluation.warnings, evaluation),
    ranking(context),
    UNRANKED.map((words) => unranked(evaluation, words)),
    excludedCard(context),
  ];
}

function headlines(evaluation, leading) {
  const { counts, profile, period, as_of: asOf } = evaluation;
  const leaders = leading.filter(({ rank }) => rank === 1);
  const isWholeTie = leaders.length < leading.length || leading.length === counts.ranked;
  const names = isWholeTie ? listed(leaders.map(nameOf), 2) : "Many share it";
  const total = counts.ranked + counts.vetoed + counts.incomplete + evaluation.excluded.length;
  const score = scoreAmong(leading, profile);
  const stored = `Stored on ${localDay(evaluation.created_at)}`;
  return headlineFigures([
    leaders.length > 0
      ? [leaders.length > 1 ? "Joint first" : "First", names, `Score ${score(leaders[0].score)}`]
      : ["First", "Nobody"],
    ["Ranked", `${count(counts.ranked)} of ${count(total)}`, unrankedText(evaluation)],
    ["Method", methodWithNormalization(evaluation), profile && `Profile: ${profile.name}`],
    period ? ["Period", periodText(period), stored] : ["Data as of", day(asOf), stored],
  ]);
}

function ranking(context) {
  const { evaluation, query } = context;
  const standing = query.get("standing") || null;
  const draw = ({ items }) =>
    items.length > 0 ? rankedTable(evaluation, items) : noneRanked(standing);
  const isLong = Object.values(evaluation.counts).some((number) => number > 25);
  const tools = [
    evaluation.standing_counts.length > 0 && standingChoice(evaluation, standing),
    isLong && keyFinder(null, (key) => key && go(explanationAddress(evaluation, key))),
  ].filter(Boolean);
  const lead = "Select a supplier to see why it stands there, and what it would take to win.";
  return card(
    { title: "Ranking", lead, actions: exportButtons(context) },
    tools.length > 0 && h("div.actions", tools),
    pager(resultsOf(evaluation, { status: "ranked", standing }), draw),
    scaleNote(evaluation),
  );
}

function standingChoice({ standing_counts: counts }, chosen) {
  const options = counts.map(({ name, count: number }) => [name, `${name} (${count(number)})`]);
  const onChoose = (standing) => go(addressWith({ standing: standing || null }));
  return select([["", "All standings"], ...options], chosen, {
    name: "standing",
    "aria-label": "Standing",
    onChoose,
  });
}

function thresholds({ profile, standing_counts: counts }) {
  const standings = counts.length > 0 ? profile.standings : [];
  return standings.filter(({ min_score: least }) => least > 0);
}

function rankedTable(evaluation, results) {
  const marks = thresholds(evaluation).map(({ min_score: least }) => least);
  const plot = (result) => bar(result.score, { tone: result.rank === 1 ? "main" : "soft", marks });
  const notes = (result) =>
    [groupScoresText(result, evaluation), ...reasonsFor(result, evaluation)].map(
      (text) => text && h("span.second", text),
    );
  const score = scoreAmong(results, evaluation.profile);
  const supplier = supplierColumn(evaluation);
  const columns = [
    { label: "Rank", kind: "rank", cell: ({ rank }) => count(rank) },
    { ...supplier, cell: (result) => [supplier.cell(result), notes(result)] },
    { label: barAxis("Score, from 0 to 1"), kind: "plot", cell: plot },
    { label: "Score", kind: "number", cell: (result) => score(result.score) },
    evaluation.standing_counts.length > 0 && {
      label: "Standing",
      kind: "standing",
      cell: ({ standing }) => standingBadge(standing, evaluation),
    },
  ];
  return table("Ranked suppliers", columns, results, {
    kind: "bars",
    rowKind: ({ rank }) => rank === 1 && "leader",
  });
}

function noneRanked(standing) {
  if (standing)
    return empty("Nobody has this standing", `No supplier is “${standing}” in this version.`);
  return nobodyRanked();
}

function scaleNote(evaluation) {
  const ends = methodOf(evaluation).fixedScale
    ? "1 meets every desired level, and 0 only just passes every veto."
    : "1 is the best value present on every criterion, and 0 the worst.";
  const lines = thresholds(evaluation).map(
    ({ name, min_score: least }) => `${name} from ${exact(least)}`,
  );
  const tieBreakers = evaluation.profile?.tie_breakers.map(criterionFinder(evaluation.criteria));
  return h(
    "p.hint",
    `A score of ${ends}`,
    lines.length > 0 && ` Dashed lines: ${lines.join(", ")}.`,
    tieBreakers?.length > 0 &&
      ` Equal scores are put in order by ${tieBreakers.map(nameOf).join(", then ")}.`,
  );
}

function unranked(evaluation, [status, title, lead]) {
  if (evaluation.counts[status] === 0) return null;
  const why = {
    label: "Why",
    kind: "prose",
    cell: (result) => sentences(reasonsFor(result, evaluation)),
  };
  const draw = ({ items }) =>
    table(`${title} suppliers`, [supplierColumn(evaluation), why], items, {
      kind: "blocks reasons",
    });
  const heading = `${title}: ${counted(evaluation.counts[status], "supplier")}`;
  return card({ title: heading, lead }, pager(resultsOf(evaluation, { status }), draw));
}
