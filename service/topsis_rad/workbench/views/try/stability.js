// Try, Stability: how far each weight can move before the leaders change places.

import { get } from "../../api/http.js";
import { evaluationPath } from "../../api/paths.js";
import { loadSupplierNames } from "../../api/results.js";
import { barAxis, PERCENT_AXIS, rangeBar } from "../../charts/bars.js";
import { h } from "../../lib/dom.js";
import { percent } from "../../lib/format.js";
import { problemAddress } from "../../lib/router.js";
import { criterionFinder, nameOf } from "../../lib/words.js";
import { card } from "../../ui/card.js";
import { addressChoice } from "../../ui/inputs.js";
import { warnings } from "../../ui/messages.js";
import { loadOnce } from "../../ui/region.js";
import { nobodyRanked } from "../../ui/suppliers.js";
import { table, twoLines } from "../../ui/table.js";

const TOPS = [
  [1, "The winner"],
  [2, "The first 2"],
  [3, "The first 3"],
  [5, "The first 5"],
];
const LEAD =
  "Within its bar, a weight can move and the leaders keep their places. The line is the weight " +
  "now. The other weights share the rest in their present proportions.";

export function stabilityView({ problem, evaluation, query }) {
  if (evaluation.counts.ranked === 0) return nobodyRanked();
  const top = addressChoice("Must hold", "top", TOPS, query);
  const ranges = loadOnce(async (signal) => {
    const found = await get(
      evaluationPath(evaluation, "stability"),
      { top: top.value },
      { signal },
    );
    const keys = found.items.flatMap((item) => [
      item.challenger_below,
      item.challenger_above,
      item.displaced_below,
      item.displaced_above,
    ]);
    return [
      warnings(found.warnings, evaluation.criteria),
      rangesTable(
        problem,
        evaluation,
        found.items,
        await loadSupplierNames(evaluation, keys, signal),
      ),
    ];
  });
  return card({ title: "How safe is the result?", lead: LEAD, actions: top.element }, ranges);
}

function rangesTable(problem, { criteria, version }, items, nameByKey) {
  const find = criterionFinder(criteria);
  const name = ({ criterion, weight }) =>
    twoLines(
      h(
        "a",
        { href: problemAddress(problem, "try/sweep", { version, criterion }) },
        nameOf(find(criterion)),
      ),
      `now ${percent(weight)}`,
    );
  const beyond = (item) => {
    const upset = (challenger, displaced) =>
      challenger === null
        ? `${nameByKey(displaced)} loses its place`
        : `${nameByKey(challenger)} passes ${nameByKey(displaced)}`;
    const change = (word, limit, challenger, displaced) =>
      displaced !== null && h("p", `${word} ${percent(limit)}, ${upset(challenger, displaced)}.`);
    const changes = [
      change("Below", item.lower, item.challenger_below, item.displaced_below),
      change("Above", item.upper, item.challenger_above, item.displaced_above),
    ].filter(Boolean);
    return changes.length > 0 ? changes : h("span.muted", "Nobody overtakes.");
  };
  const columns = [
    { label: "Criterion", kind: "name", cell: name },
    {
      label: barAxis("Share of the weight", PERCENT_AXIS),
      kind: "plot short",
      cell: (item) => rangeBar(item.lower, item.upper, item.weight),
    },
    {
      label: "Safe range",
      kind: "number",
      cell: ({ lower, upper }) => `${percent(lower)} to ${percent(upper)}`,
    },
    { label: "Beyond it", kind: "prose", cell: beyond },
  ];
  return table("Stability ranges", columns, items, { kind: "bars" });
}
