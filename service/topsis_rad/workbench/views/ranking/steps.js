// Ranking, Steps: the tables that lead from the values to the scores.

import { stepsOf } from "../../api/results.js";
import { h } from "../../lib/dom.js";
import { count, percent, score, scoreAmong } from "../../lib/format.js";
import { isTarget } from "../../lib/levels.js";
import { methodOf } from "../../lib/methods.js";
import {
  bareValue,
  criterionFinder,
  directionOf,
  methodWithNormalization,
  nameOf,
  nameWithUnit,
  placeOf,
} from "../../lib/words.js";
import { card } from "../../ui/card.js";
import { pager } from "../../ui/pager.js";
import { nobodyRanked, supplierColumn } from "../../ui/suppliers.js";
import { table, twoLines } from "../../ui/table.js";
import { nominalAndEffective } from "./weights.js";

const DISTANCES =
  "The score is the distance from the anti-ideal, divided by the sum of both distances.";

const OWN_WEIGHTS =
  "A supplier that skips a criterion is scored as if it were not there. So it has weights of its " +
  "own, which are also its ideal.";

export function stepsView({ evaluation }) {
  const steps = pager(stepsOf(evaluation), (page) => tables(evaluation, page));
  return [standard(evaluation), evaluation.counts.ranked > 0 ? steps : nobodyRanked()];
}

function standard(evaluation) {
  const find = criterionFinder(evaluation.criteria);
  const { fixedScale } = methodOf(evaluation);
  const level = (label, end, joint) => ({
    label,
    kind: "number",
    cell: (row) =>
      [row[end], row[`upper_${end}`] ?? []]
        .flat()
        .map((value) => bareValue(find(row.criterion), value))
        .join(joint),
  });
  const about = (criterion) =>
    [directionOf(criterion), placeOf(criterion, evaluation)].filter(Boolean).join(", ");
  const columns = [
    {
      label: "Criterion",
      kind: "name",
      cell: ({ criterion }) => twoLines(nameWithUnit(find(criterion)), about(find(criterion))),
    },
    {
      label: "Weight",
      kind: "number",
      cell: ({ criterion }) => percent(evaluation.weights[criterion]),
    },
    level(fixedScale ? "Veto" : "Worst present", "worst", " and "),
    level(fixedScale ? "Desired" : "Best present", "best", " to "),
  ];
  const lead = `What ${methodWithNormalization(evaluation)} measured against. Only suppliers that are ranked go on to the next steps.`;
  return card({ title: "1. The standard", lead }, table("The standard", columns, evaluation.scale));
}

function tables(evaluation, { items, ideal, anti_ideal: antiIdeal, weights }) {
  const criteria = evaluation.scale
    .map(({ criterion }) => criterion)
    .map(criterionFinder(evaluation.criteria));
  const supplier = supplierColumn(evaluation);
  const first = { ...supplier, cell: (row) => row.point ?? supplier.cell(row) };
  const matrix = (caption, cell, { label = nameOf, rows = items, footer } = {}) => {
    const column = (criterion) => ({
      label: label(criterion),
      kind: "number",
      cell: (row) =>
        row.skipped?.includes(criterion.key) ? h("span.muted", "skipped") : cell(row, criterion),
    });
    return table(caption, [first, ...criteria.map(column)], rows, { footer, kind: "matrix" });
  };
  const cellFrom =
    (field) =>
    (row, { key }) =>
      score(row[field][key]);
  const points = [
    { point: "Ideal", weighted: ideal },
    { point: "Anti-ideal", weighted: antiIdeal },
  ];
  const skipping = items.filter((row) => row.weights !== null);
  const ownWeights = skipping.length > 0 && [
    h("p", OWN_WEIGHTS),
    matrix("Weights of those that skip", (row, { key }) => percent(row.weights[key]), {
      rows: skipping,
    }),
  ];
  const weightWord = evaluation.groups.length > 0 ? "effective weight" : "weight";
  const valuesLead = methodOf(evaluation).needsLevels
    ? "A marked value was capped at the desired level, or stands in for a missing one."
    : "As they were given.";
  return [
    card(
      { title: "2. The values as scored", lead: valuesLead },
      matrix("Values as scored", scoredValue, { label: nameWithUnit }),
    ),
    card(
      { title: "3. Normalised", lead: normalizedLead(evaluation) },
      matrix("Normalised values", cellFrom("normalized")),
    ),
    card(
      { title: "4. Weighted", lead: `Each normalised value times its criterion's ${weightWord}.` },
      nominalAndEffective(evaluation, weights),
      matrix("Weighted values", cellFrom("weighted"), { footer: points }),
      ownWeights,
    ),
    card(
      { title: "5. Distances and score", lead: DISTANCES },
      distances(supplier, items, evaluation),
    ),
  ];
}

function scoredValue({ values, capped }, criterion) {
  const [given, scored] = [values, capped].map((each) => bareValue(criterion, each[criterion.key]));
  return values[criterion.key] === capped[criterion.key]
    ? scored
    : [h("span.key", `${given} →`), " ", h("mark", scored)];
}

function normalizedLead({ normalization, criteria }) {
  const leads = {
    vector: "Each value divided by the root of its column's sum of squares.",
    minmax: "0 for the worst value present, and 1 for the best.",
    max: "Each value divided by the largest in its column.",
    sum: "Each value divided by its column's sum.",
  };
  const onTargets = criteria.some(isTarget) && " A target falls to 0 again at its upper veto.";
  return leads[normalization] ?? ["0 at the veto level, and 1 at the desired level.", onTargets];
}

function distances(supplier, items, { profile }) {
  const column = (label, field, format = score) => ({
    label,
    kind: "number",
    cell: (row) => format(row[field]),
  });
  const columns = [
    supplier,
    column("To the ideal", "distance_to_ideal"),
    column("From the anti-ideal", "distance_to_anti_ideal"),
    column("Score", "score", scoreAmong(items, profile)),
    { label: "Rank", kind: "number", cell: ({ rank }) => count(rank) },
  ];
  return table("Distances and scores", columns, items, { kind: "matrix" });
}
