// Try, Stability: how far each weight can move before the leaders change places.

import { get } from "../../api/http.js";
import { evaluationPath } from "../../api/paths.js";
import { loadSupplierNames } from "../../api/results.js";
import { barAxis, PERCENT_AXIS, rangeBar } from "../../charts/bars.js";
import { h } from "../../lib/dom.js";
import { percent } from "../../lib/format.js";
import { mapOf } from "../../lib/maps.js";
import { problemAddress } from "../../lib/router.js";
import { treeOf } from "../../lib/tree.js";
import { criterionFinder, nameOf } from "../../lib/words.js";
import { card } from "../../ui/card.js";
import { indented } from "../../ui/groups.js";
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
const ON_GROUPS = " A member of a group moves within it, and the group keeps its weight.";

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
      ...[item.minimum_below, item.minimum_above].map((crossing) => crossing?.key ?? null),
    ]);
    return [
      warnings(found.warnings, evaluation),
      rangesTable(
        problem,
        evaluation,
        found.items,
        await loadSupplierNames(evaluation, keys, signal),
      ),
    ];
  });
  const lead = [LEAD, evaluation.groups.length > 0 && ON_GROUPS];
  return card({ title: "How safe is the result?", lead, actions: top.element }, ranges);
}

function rangesTable(problem, evaluation, items, nameByKey) {
  const { version } = evaluation;
  const found = mapOf(items.map((item) => [item.criterion, item]));
  const rows = treeOf(evaluation)
    .filter(({ key }) => found[key])
    .map((node) => ({ ...found[node.key], node }));
  const name = ({ criterion, weight, node }) =>
    indented(
      node,
      twoLines(
        h(
          "a",
          { href: problemAddress(problem, "try/sweep", { version, criterion }) },
          nameOf(node.item),
        ),
        `now ${percent(weight)}${node.parent ? ` of ${nameOf(node.parent.item)}` : ""}`,
      ),
    );
  const findGroup = criterionFinder(evaluation.groups);
  const beyond = (item) => {
    const change = (word, limit, side) => {
      const upset = upsetAt(item, side, nameByKey, findGroup);
      return upset && h("p", `${word} ${percent(limit)}, ${upset}.`);
    };
    const changes = [change("Below", item.lower, "below"), change("Above", item.upper, "above")];
    return changes.some(Boolean) ? changes : h("span.muted", "Nobody overtakes.");
  };
  const columns = [
    {
      label: evaluation.groups.length > 0 ? "Criterion or group" : "Criterion",
      kind: "name",
      cell: name,
    },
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
  return table("Stability ranges", columns, rows, { kind: "bars" });
}

// What happens past one end of a range, or null if nothing does.
function upsetAt(item, side, nameByKey, findGroup) {
  const [challenger, displaced, crossing] = ["challenger", "displaced", "minimum"].map(
    (field) => item[`${field}_${side}`],
  );
  if (crossing) {
    const minimum = `the minimum of ${nameOf(findGroup(crossing.group))}`;
    const [isOut, who] = [crossing.status === "vetoed", nameByKey(crossing.key)];
    if (!isOut) return `${who} meets ${minimum} and takes a leading place`;
    const successor = challenger === null ? "" : `, and ${nameByKey(challenger)} moves up`;
    return `${who} falls below ${minimum}${successor}`;
  }
  if (displaced === null) return null;
  return challenger === null
    ? `${nameByKey(displaced)} loses its place`
    : `${nameByKey(challenger)} passes ${nameByKey(displaced)}`;
}
