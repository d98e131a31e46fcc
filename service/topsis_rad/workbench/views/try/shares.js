// Try, Rank shares: how often each supplier leads when the weights and levels are uncertain.

import { post } from "../../api/http.js";
import { evaluationPath } from "../../api/paths.js";
import { barAxis, PERCENT_AXIS, stackedBar } from "../../charts/bars.js";
import { legend } from "../../charts/canvas.js";
import { h } from "../../lib/dom.js";
import { count, ordinal, percent } from "../../lib/format.js";
import { methodOf } from "../../lib/methods.js";
import { card } from "../../ui/card.js";
import { addressChoice } from "../../ui/inputs.js";
import { warnings } from "../../ui/messages.js";
import { pager } from "../../ui/pager.js";
import { nobodyRanked, statusBadge, supplierColumn } from "../../ui/suppliers.js";
import { table } from "../../ui/table.js";

const WEIGHT_SPREADS = [
  [0.1, "Within ±10%"],
  [0.25, "Within ±25%"],
  [0.5, "Within ±50%"],
  ["any", "Any weights at all"],
];
const LEVEL_SPREADS = [
  [0, "As they are"],
  [0.1, "Within ±10% of their gap"],
  [0.25, "Within ±25% of their gap"],
];
const TONES = ["place-1", "place-2", "place-3"];
// About as many values as the service scores while someone waits.
const MOST_SCORED_VALUES = 50_000_000;
const LEAD =
  "Nobody knows their weights exactly. This draws many at random and counts how often each supplier comes first, second and third.";

export function sharesView({ evaluation, query }) {
  const weights = addressChoice("Weights", "weights", WEIGHT_SPREADS, query, 0.25);
  const levels = methodOf(evaluation).vetoes
    ? addressChoice("Levels", "levels", LEVEL_SPREADS, query)
    : null;
  const request = {
    ...(weights.value === "any"
      ? { weight_distribution: "uniform" }
      : { weight_spread: weights.value }),
    level_spread: levels?.value,
    samples: samplesFor(evaluation),
    top: TONES.length,
  };
  const load = (page, signal) =>
    post(evaluationPath(evaluation, "robustness"), request, { query: page, signal });
  const draw = (page) => [
    warnings(page.warnings, evaluation),
    page.total > 0 ? sharesChart(evaluation, page) : nobodyRanked(),
  ];
  return card(
    { title: "How often does each one win?", lead: LEAD },
    h("div.actions.spaced", weights.element, levels?.element),
    pager(load, draw),
  );
}

function samplesFor({ counts, criteria }) {
  const cells = (counts.ranked + counts.vetoed + counts.incomplete) * criteria.length;
  return [10_000, 2_000, 500].find((samples) => samples * cells <= MOST_SCORED_VALUES) ?? 200;
}

function sharesChart(evaluation, { items, sampling }) {
  const parts = ({ ranks }) =>
    ranks.map(({ share }, index) => ({
      share,
      tone: TONES[index],
      title: `${ordinal(index + 1)}: ${percent(share)}`,
    }));
  const share = (label, frequencyOf) => ({
    label,
    kind: "number",
    cell: (item) => percent(frequencyOf(item).share),
  });
  const columns = [
    supplierColumn(evaluation),
    { label: "Stored", cell: ({ rank, status }) => (rank ? ordinal(rank) : statusBadge(status)) },
    {
      label: barAxis("Share of the draws", PERCENT_AXIS),
      kind: "plot",
      cell: (item) => stackedBar(parts(item)),
    },
    share("First", ({ ranks }) => ranks[0]),
    share("Top 3", (item) => item.in_top),
    sampling.level_spread > 0 && share("Vetoed", ({ vetoed }) => vetoed),
  ];
  const error = Math.max(...items.map(({ ranks }) => ranks[0].standard_error));
  const precision =
    error > 0
      ? ` The shares of first places have a standard error of at most ${(error * 100).toFixed(1)} points.`
      : "";
  return [
    legend(TONES.map((tone, index) => [{ shape: "square", tone }, `${ordinal(index + 1)} place`])),
    table("Rank shares", columns, items, { kind: "bars" }),
    h("p.hint", `${count(sampling.samples)} draws, the same ones each time.${precision}`),
  ];
}
