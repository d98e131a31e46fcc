// Ranking, Heat map: each ranked supplier's strengths and weaknesses at a glance.

import { stepsOf } from "../../api/results.js";
import { heatCell, heatKey } from "../../charts/heat.js";
import { h } from "../../lib/dom.js";
import { count, percent, scoreAmong } from "../../lib/format.js";
import { isTarget } from "../../lib/levels.js";
import { methodOf } from "../../lib/methods.js";
import { nameOf, placeOf, valueWithUnit } from "../../lib/words.js";
import { card } from "../../ui/card.js";
import { pager } from "../../ui/pager.js";
import { nobodyRanked, supplierColumn } from "../../ui/suppliers.js";
import { table, twoLines } from "../../ui/table.js";

export function heatMapView({ evaluation }) {
  if (evaluation.counts.ranked === 0) return nobodyRanked();
  const key = methodOf(evaluation).fixedScale
    ? heatKey("0: at the veto", "1: desired or better")
    : heatKey("Worst present", "Best present");
  const lead =
    "Each cell has the normalised value, with the supplier's own value under it. Darker is better.";
  return card(
    { title: "Strengths and weaknesses", lead },
    key,
    pager(stepsOf(evaluation), (page) => heatTable(evaluation, page)),
  );
}

function heatTable(evaluation, { items }) {
  // The other normalisations divide by a whole column, which leaves small figures.
  const decimals = ["vector", "sum"].includes(evaluation.normalization) ? 4 : 2;
  const column = (scale) => {
    const criterion = evaluation.criteria.find(({ key }) => key === scale.criterion);
    return {
      label: [
        twoLines(nameOf(criterion), placeOf(criterion, evaluation)),
        h("span.second", `weight ${percent(evaluation.weights[criterion.key])}`),
      ],
      kind: "heated",
      cell({ normalized: { [criterion.key]: normalized }, values, capped, skipped }) {
        if (skipped.includes(criterion.key)) return h("span.muted", "skipped");
        const text = twoLines(
          normalized.toFixed(decimals),
          valueWithUnit(criterion, values[criterion.key]),
        );
        const share = isTarget(criterion) ? normalized : shade(scale, capped[criterion.key]);
        return heatCell(share, text);
      },
    };
  };
  const score = scoreAmong(items, evaluation.profile);
  const columns = [
    { label: "Rank", kind: "rank", cell: ({ rank }) => count(rank) },
    supplierColumn(evaluation),
    ...evaluation.scale.map(column),
    { label: "Score", kind: "number", cell: (row) => score(row.score) },
  ];
  return table("Normalised values", columns, items, { kind: "heat-map" });
}

// Places a value from worst (0) to best (1). The normalised value would not do: under some
// classic normalisations it is least for the best cost.
function shade({ best, worst }, value) {
  return best === worst ? 1 : (value - worst) / (best - worst);
}
