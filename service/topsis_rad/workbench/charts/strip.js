// The suppliers' values on one criterion, with the veto and desired levels drawn across them.

import { fill, h, svg } from "../lib/dom.js";
import { amount, count, counted, listed } from "../lib/format.js";
import { bareValue, gradesOf, nameOf, nameWithUnit, valueWithUnit } from "../lib/words.js";
import { canvas, clampLabelX, legend, mark, straightLine, text, widthOf } from "./canvas.js";
import { extent, linear, ticks } from "./scales.js";

const [TOP, AXIS_Y, HEIGHT] = [20, 66, 86];
const MOST_MARKS = 60;
const BIN_WIDTH = 6;
const STYLES = {
  out: { shape: "cross", tone: "out" },
  scored: { shape: "circle", tone: "scored" },
  capped: { shape: "diamond", tone: "capped" },
};

/** Gives an element whose `show({ veto, desired })` moves the levels. Either may be absent. */
export function strip(criterion, suppliers) {
  const points = suppliers
    .map((supplier) => ({ name: nameOf(supplier), value: supplier.values[criterion.key] }))
    .filter(({ value }) => typeof value === "number");
  let level = {};
  const label = `The suppliers' values for ${nameWithUnit(criterion)}, with its levels`;
  const chart = canvas(label, HEIGHT, (width) => draw(criterion, points, level, width));
  const summary = h("div");
  const element = h("div.strip", chart, summary);
  element.show = (newLevel) => {
    level = newLevel;
    for (const point of points) point.zone = zoneOf(criterion, point.value, level);
    element.hidden = points.length === 0;
    chart.redraw();
    fill(summary, summarize(points, suppliers.length - points.length));
  };
  return element;
}

function zoneOf({ direction }, value, { veto, desired }) {
  const sign = direction === "cost" ? -1 : 1;
  if (typeof veto === "number" && sign * value < sign * veto) return "out";
  return typeof desired === "number" && sign * value > sign * desired ? "capped" : "scored";
}

function summarize(points, missing) {
  const entry = (zone, word) => {
    const names = points.filter((point) => point.zone === zone).map(({ name }) => name);
    const who = zone !== "scored" && names.length > 0 ? `: ${listed(names, 3)}` : "";
    return [STYLES[zone], `${count(names.length)} ${word}${who}`];
  };
  const entries = [entry("out", "out"), entry("scored", "in range"), entry("capped", "capped")];
  const list = legend(entries);
  if (missing > 0) list.append(h("li", `${count(missing)} with no value`));
  return list;
}

function draw(criterion, points, { veto, desired }, width) {
  const levels = [veto, desired].filter((value) => typeof value === "number");
  const grades = gradesOf(criterion).map(([, grade]) => grade);
  const domain = extent([...points.map(({ value }) => value), ...levels, ...grades], 0.1);
  const x = linear(domain, [0, width]);
  const [worstEnd, bestEnd] = criterion.direction === "cost" ? [width, 0] : [0, width];
  const tick = (value) => {
    const label = grades.length > 0 ? bareValue(criterion, value) : amount(value);
    return [
      straightLine("axis", x(value), AXIS_Y, x(value), AXIS_Y + 4),
      text("tick", clampLabelX(width, x(value), label), AXIS_Y + 16, "middle", label),
    ];
  };
  return [
    zoneBand("scored", 0, width),
    typeof veto === "number" && zoneBand("out", worstEnd, x(veto)),
    typeof desired === "number" && zoneBand("capped", x(desired), bestEnd),
    straightLine("axis", 0, AXIS_Y, width, AXIS_Y),
    (grades.length > 0 ? grades : ticks(domain, Math.floor(width / 70))).map(tick),
    levelLines(criterion, { veto, desired }, x, width),
    points.length > MOST_MARKS ? histogram(points, x) : marks(criterion, points, x),
  ];
}

function zoneBand(zone, from, to) {
  const box = { x: Math.min(from, to), width: Math.abs(to - from), y: TOP, height: AXIS_Y - TOP };
  return svg(`rect.zone.${zone}`, box);
}

function levelLines(criterion, { veto, desired }, x, width) {
  const isGate = veto === desired;
  const lines = [
    { tone: "out", value: veto, word: isGate ? "Pass or fail at" : "Veto" },
    { tone: "capped", value: isGate ? null : desired, word: "Desired" },
  ]
    .filter(({ value }) => typeof value === "number")
    .map((line) => ({ ...line, label: `${line.word} ${valueWithUnit(criterion, line.value)}` }))
    .map((line) => ({ ...line, labelX: clampLabelX(width, x(line.value), line.label) }))
    .sort((one, other) => one.value - other.value);
  if (lines.length === 2) separateLabels(lines, width);
  return lines.map(({ tone, value, label, labelX }) => [
    straightLine(`level.${tone}`, x(value), TOP - 3, x(value), AXIS_Y),
    text(`level-label.${tone}`, labelX, TOP - 8, "middle", label),
  ]);
}

function separateLabels([left, right], width) {
  const needed = (widthOf(left.label) + widthOf(right.label)) / 2 + 8;
  if (right.labelX - left.labelX >= needed) return;
  left.labelX = clampLabelX(width, (left.labelX + right.labelX - needed) / 2, left.label);
  right.labelX = clampLabelX(width, left.labelX + needed, right.label);
  left.labelX = right.labelX - needed;
}

function marks(criterion, points, x) {
  const lanes = [0, -11, 11, -17, 17, -6, 6].map((offset) => ({ offset, end: -Infinity }));
  return points
    .toSorted((one, other) => one.value - other.value)
    .map(({ name, value, zone }) => {
      const oldest = lanes.reduce((one, other) => (other.end < one.end ? other : one));
      const lane = lanes.find(({ end }) => x(value) - end > 10) ?? oldest;
      lane.end = x(value);
      const title = `${name}: ${valueWithUnit(criterion, value)}`;
      return mark(STYLES[zone], x(value), (TOP + AXIS_Y) / 2 + lane.offset, title);
    });
}

function histogram(points, x) {
  const bins = new Map();
  for (const { value, zone } of points) {
    const index = Math.floor(x(value) / BIN_WIDTH);
    if (!bins.has(index)) bins.set(index, { out: 0, scored: 0, capped: 0 });
    bins.get(index)[zone] += 1;
  }
  const tallest = Math.max(...[...bins.values()].map((bin) => bin.out + bin.scored + bin.capped));
  return [...bins].map(([index, bin]) => {
    let y = AXIS_Y;
    return Object.entries(bin).map(([zone, number]) => {
      if (number === 0) return null;
      const height = Math.max(2, (number / tallest) * (AXIS_Y - TOP - 4));
      y -= height;
      const box = { x: index * BIN_WIDTH, width: BIN_WIDTH - 1, y, height };
      return svg(`rect.fill.${zone}`, box, svg("title", counted(number, "supplier")));
    });
  });
}
