// Try, Sweep: the leaders' scores as one weight or level moves from end to end.

import { post } from "../../api/http.js";
import { evaluationPath } from "../../api/paths.js";
import { loadSupplierNames } from "../../api/results.js";
import { MOST_SERIES } from "../../charts/canvas.js";
import { lineChart } from "../../charts/lines.js";
import { extent, ticks } from "../../charts/scales.js";
import { h } from "../../lib/dom.js";
import { amount, counted, listed, percent, score } from "../../lib/format.js";
import { LEVEL_LABELS, levelNamesOf } from "../../lib/levels.js";
import { methodOf } from "../../lib/methods.js";
import { treeOf } from "../../lib/tree.js";
import { nameOf, nameWithUnit, valueWithUnit } from "../../lib/words.js";
import { card } from "../../ui/card.js";
import { addressChoice } from "../../ui/inputs.js";
import { warnings } from "../../ui/messages.js";
import { pager, pagesOf } from "../../ui/pager.js";
import { loadOnce } from "../../ui/region.js";
import { nobodyRanked } from "../../ui/suppliers.js";
import { table } from "../../ui/table.js";

const STEPS = 51;
const LEAD =
  "One setting moves across its range, and all else stays. A line ends where that supplier is vetoed.";

export function sweepView({ evaluation, query }) {
  const tree = treeOf(evaluation);
  const hasGroups = evaluation.groups.length > 0;
  const options = tree.map(({ key, item, depth }) => [key, "\u2003".repeat(depth) + nameOf(item)]);
  const swept = addressChoice(
    hasGroups ? "Criterion or group" : "Criterion",
    "criterion",
    options,
    query,
  );
  const node = tree.find(({ key }) => key === swept.value);
  const levels = methodOf(evaluation).needsLevels && !node.isGroup ? levelNamesOf(node.item) : [];
  const parameter = addressChoice(
    "Setting",
    "parameter",
    [["weight", "Weight"], ...levels.map((name) => [name, `${LEVEL_LABELS[name]} level`])],
    query,
  );
  const outcome = loadOnce(async (signal) => {
    const request = {
      criterion: swept.value,
      parameter: parameter.value,
      steps: STEPS,
      top: MOST_SERIES,
    };
    const sweep = await post(evaluationPath(evaluation, "sweep"), request, { signal });
    if (sweep.points.every(({ counts }) => counts.ranked === 0)) return nobodyRanked();
    const keys = sweep.winner_changes.flatMap(({ before, after }) => [
      ...before.keys,
      ...after.keys,
    ]);
    const wording = wordingOf(sweep, node);
    return [
      warnings(sweep.warnings, evaluation),
      chart(sweep, wording),
      winners(sweep, wording, await loadSupplierNames(evaluation, keys, signal)),
    ];
  });
  return card(
    { title: "Who wins where?", lead: LEAD },
    h("div.actions.spaced", swept.element, parameter.element),
    outcome,
  );
}

function wordingOf({ parameter }, { item, parent }) {
  if (parameter === "weight") {
    const title = `Weight of ${nameOf(item)} (% of ${parent ? nameOf(parent.item) : "all"})`;
    return { title, tick: percent, value: percent };
  }
  const title = `${LEVEL_LABELS[parameter]} level of ${nameWithUnit(item)}`;
  return { title, tick: amount, value: (level) => valueWithUnit(item, level) };
}

function chart(sweep, wording) {
  const line = ({ key, name }) => ({
    name: name || key,
    points: sweep.points.map(({ value, leaders }) => {
      const y = leaders.find((leader) => leader.key === key)?.score ?? null;
      return { x: value, y, title: `${name || key}: ${score(y)} at ${wording.value(value)}` };
    }),
  });
  const domain = extent([sweep.start, sweep.stop, sweep.current]);
  const axis = {
    title: wording.title,
    domain,
    ticks: (width) =>
      ticks(domain, Math.floor(width / 80)).map((value) => [value, wording.tick(value)]),
  };
  const events = [
    { x: sweep.current, label: `Now ${wording.value(sweep.current)}`, kind: "present" },
    ...sweep.winner_changes.map(({ value }) => ({ x: value, label: "New winner", kind: "break" })),
  ];
  return lineChart({
    label: `The leaders' scores by ${wording.title}`,
    series: mostProminent(sweep).map(line),
    axis,
    events,
  });
}

// Those with the best rank at any point, and of equals those that hold it longest.
function mostProminent({ points }) {
  const best = new Map();
  for (const leader of points
    .flatMap(({ leaders }) => leaders)
    .filter(({ rank }) => rank !== null)) {
    const known = best.get(leader.key);
    if (!known || leader.rank < known.rank) best.set(leader.key, { ...leader, times: 1 });
    else if (leader.rank === known.rank) known.times += 1;
  }
  return [...best.values()]
    .sort((one, other) => one.rank - other.rank || other.times - one.times)
    .slice(0, MOST_SERIES);
}

function winners({ start, stop, points, winner_changes: changes }, wording, nameByKey) {
  if (changes.length === 0) {
    const leaders = points[0].leaders.filter(({ rank }) => rank === 1);
    return h(
      "p.verdict",
      h("strong", `${listed(leaders.map(nameOf), 3)} ${leaders.length > 1 ? "are" : "is"} first`),
      " over the whole range.",
    );
  }
  const ends = [start, ...changes.map(({ value }) => value), stop];
  const spans = [changes[0].before, ...changes.map(({ after }) => after)].map((group, index) => ({
    group,
    from: ends[index],
    to: ends[index + 1],
  }));
  const who = ({ group: { keys, count } }) =>
    count === 0 ? "Nobody is ranked" : listed(keys.map(nameByKey), 3, count);
  const columns = [
    {
      label: wording.title,
      cell: ({ from, to }) =>
        from === to ? `At ${wording.value(to)}` : `${wording.value(from)} to ${wording.value(to)}`,
    },
    { label: "First", kind: "name", cell: who },
  ];
  const draw = ({ items }) =>
    table("The winner in each range", columns, items, { kind: "compact" });
  return [
    h(
      "h3",
      `The winner changes ${changes.length === 1 ? "once" : counted(changes.length, "time")}`,
    ),
    pager(pagesOf(spans), draw),
  ];
}
