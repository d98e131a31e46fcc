// Scores as lines: over versions, or along a swept setting.

import { h, svg } from "../lib/dom.js";
import { amount } from "../lib/format.js";
import {
  canvas,
  clampLabelX,
  legend,
  mark,
  seriesStyle,
  straightLine,
  text,
  widthOf,
} from "./canvas.js";
import { extent, linear, roundOut, ticks } from "./scales.js";

const HEIGHT = 340;
const [TOP, RIGHT, BOTTOM, LEFT] = [40, 14, 48, 54];
const AXIS_Y = HEIGHT - BOTTOM;
const MOST_MARKS = 12;

/**
 * series: [{ name, points: [{ x, y, title, detached }] }]. A line has a gap at a null y, and
 * before a detached point. axis: { title, domain, ticks(width): [[x, label]] }.
 * events: [{ x, label, kind }], drawn as vertical lines.
 */
export function lineChart({ label, series, axis, events = [] }) {
  const scores = series.flatMap(({ points }) => points.map(({ y }) => y).filter((y) => y !== null));
  const [low, high] = roundOut(extent(scores, 0.05), 6);
  const range = [Math.max(0, low), Math.min(1, high)];
  const y = linear(range, [AXIS_Y, TOP]);
  const chart = canvas(label, HEIGHT, (width) => {
    const x = linear(axis.domain, [LEFT, width - RIGHT]);
    return [
      scoreAxis(range, y, width),
      bottomAxis(axis, x, width),
      eventLines(events, x, width),
      series.map(({ points }, index) => line(points, seriesStyle(index), x, y)),
    ];
  });
  return h("figure", chart, legend(series.map(({ name }, index) => [seriesStyle(index), name])));
}

function scoreAxis(range, y, width) {
  const title = text("axis-title", 0, 0, "middle", "Score (0 to 1)");
  title.setAttribute("transform", `translate(11 ${(TOP + AXIS_Y) / 2}) rotate(-90)`);
  const gridLine = (value) => [
    straightLine("grid", LEFT, y(value), width - RIGHT, y(value)),
    text("tick", LEFT - 8, y(value) + 4, "end", amount(value)),
  ];
  return [title, ticks(range, 7).map(gridLine)];
}

function bottomAxis(axis, x, width) {
  const tick = ([value, label]) => [
    straightLine("axis", x(value), AXIS_Y, x(value), AXIS_Y + 5),
    text("tick", clampLabelX(width, x(value), label), AXIS_Y + 19, "middle", label),
  ];
  return [
    straightLine("axis", LEFT, AXIS_Y, width - RIGHT, AXIS_Y),
    axis.ticks(width - LEFT - RIGHT).map(tick),
    text("axis-title", (LEFT + width - RIGHT) / 2, HEIGHT - 6, "middle", axis.title),
  ];
}

// Labels take the first of two rows that has room. One that fits in neither shows only as a tooltip.
function eventLines(events, x, width) {
  const rows = [TOP - 10, TOP - 25].map((y) => ({ y, end: -Infinity }));
  return events
    .toSorted((one, other) => one.x - other.x)
    .map(({ x: value, label, kind }) => {
      const [labelX, half] = [clampLabelX(width, x(value), label), widthOf(label) / 2];
      const row = rows.find(({ end }) => labelX - half > end);
      if (row) row.end = labelX + half + 6;
      const vertical = straightLine(kind, x(value), TOP - 5, x(value), AXIS_Y);
      vertical.append(svg("title", label));
      return [vertical, row && text("event-label", labelX, row.y, "middle", label)];
    });
}

function line(points, style, x, y) {
  const joins = (index) => !points[index]?.detached && [index - 1, index].every(isScored);
  const isScored = (index) => typeof points[index]?.y === "number";
  const every = Math.ceil(points.length / MOST_MARKS);
  const steps = [];
  const marks = [];
  points.forEach((point, index) => {
    if (!isScored(index)) return;
    steps.push(`${joins(index) ? "L" : "M"}${x(point.x)} ${y(point.y)}`);
    const isEnd = !joins(index) || !joins(index + 1);
    if (isEnd || index % every === 0) marks.push(mark(style, x(point.x), y(point.y), point.title));
  });
  return [svg(`path.line.${style.tone}`, { d: steps.join("") }), marks];
}
