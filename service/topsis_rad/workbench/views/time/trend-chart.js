// The chart and the table of trends. `versions` are in force, from the earliest;
// a `history` is a Map by version.

import { widthOf } from "../../charts/canvas.js";
import { lineChart } from "../../charts/lines.js";
import { h } from "../../lib/dom.js";
import { day, ordinal, scoreAmong } from "../../lib/format.js";
import { periodText } from "../../lib/periods.js";
import { versionOf } from "../../lib/words.js";
import { badge } from "../../ui/messages.js";
import { pager, pagesOf } from "../../ui/pager.js";
import { absence, statusBadge } from "../../ui/suppliers.js";
import { table, twoLines } from "../../ui/table.js";

const LONGEST_TICK = 16;

export function trendChart(trends) {
  const { versions, suppliers } = trends;
  const line = ({ name, history }) => ({
    name,
    points: versions.map((version, x) => {
      const point = history.get(version.version);
      const title = `${name}, ${versionOf(version)}: ${scoreIn(version, trends)(point?.score)}`;
      return {
        x,
        y: point?.score ?? null,
        title,
        detached: point?.comparable_to_previous === false,
      };
    }),
  });
  const labels = versions.map(tickOf);
  const ticks = (width) => {
    const widest = Math.max(...labels.map(widthOf)) + 14;
    const every = Math.ceil(widest / (width / versions.length));
    return labels
      .map((label, x) => [x, label])
      .filter(([x]) => (versions.length - 1 - x) % every === 0);
  };
  const events = breaksIn(trends).map((version) => ({
    x: versions.indexOf(version) - 0.5,
    label: "Scale changed",
    kind: "break",
  }));
  const axis = {
    title: versions[0].period ? "Period" : "Version",
    domain: [-0.5, versions.length - 0.5],
    ticks,
  };
  return lineChart({
    label: "Scores by version. The table below has the figures.",
    series: suppliers.map(line),
    axis,
    events,
  });
}

export function trendTable(trends) {
  const breaks = new Set(breaksIn(trends));
  const name = (version) =>
    twoLines(
      [versionOf(version), " ", breaks.has(version) && badge("warning", "Scale changed")],
      version.label && day(version.as_of),
    );
  const column = ({ key, name: label, history }) => ({
    label: h("bdi", label),
    kind: "number",
    cell: (each) =>
      history.has(each.version)
        ? pointCell(history.get(each.version), scoreIn(each, trends))
        : absence(each, key),
  });
  const columns = [{ label: "Version", kind: "name", cell: name }, ...trends.suppliers.map(column)];
  return pager(pagesOf(trends.versions.toReversed()), ({ items }) =>
    table("Scores by version", columns, items),
  );
}

function scoreIn({ version, profile }, { suppliers, restatedOn }) {
  return scoreAmong(
    suppliers.map(({ history }) => history.get(version)),
    restatedOn ?? profile,
  );
}

function breaksIn({ versions, restatedOn }) {
  return versions.filter(
    (version, index) =>
      !restatedOn && index > 0 && version.scale_id !== versions[index - 1].scale_id,
  );
}

function tickOf({ label, period, version }) {
  if (period) return periodText(period);
  if (!label) return `v${version}`;
  return label.length > LONGEST_TICK ? `${label.slice(0, LONGEST_TICK - 1)}…` : label;
}

function pointCell(point, score) {
  if (point.status !== "ranked") return statusBadge(point.status);
  return twoLines(
    score(point.score),
    [point.rank && ordinal(point.rank), point.standing].filter(Boolean).join(" · "),
  );
}
