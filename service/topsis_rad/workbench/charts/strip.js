// The suppliers' values on one criterion, with the veto and desired levels drawn across them.

import { fill, h, svg } from "../lib/dom.js";
import { amount, amountBeside, count, counted, listed } from "../lib/format.js";
import { isTarget, levelNamesOf, signOf, zoneOf } from "../lib/levels.js";
import {
  bareValue,
  gradesOf,
  nameOf,
  nameWithUnit,
  spanWithUnit,
  valueWithUnit,
} from "../lib/words.js";
import { canvas, clampLabelX, legend, mark, straightLine, text, widthOf } from "./canvas.js";
import { levelHandles } from "./level-handles.js";
import { extent, linear, ticks } from "./scales.js";

const [TOP, AXIS_Y, HEIGHT] = [20, 66, 86];
const MOST_MARKS = 60;
const BIN_WIDTH = 6;
const LABEL_GAP = 8;
const STYLES = {
  out: { shape: "cross", tone: "out" },
  scored: { shape: "circle", tone: "scored" },
  capped: { shape: "diamond", tone: "capped" },
};

/**
 * Gives an element whose `show(level, isOptional)` moves the levels. Any may be absent.
 * `onMove` is given the levels whenever the user moves one on the strip.
 */
export function strip(criterion, suppliers, onMove) {
  const points = suppliers
    .map((supplier) => ({ name: nameOf(supplier), value: supplier.values[criterion.key] }))
    .filter(({ value }) => typeof value === "number");
  let [level, domain] = [{}, [0, 1]];
  const label = `The suppliers' values for ${nameWithUnit(criterion)}, with its levels`;
  const chart = canvas(label, HEIGHT, (width) => draw(criterion, points, level, domain, width));
  const handles = levelHandles(criterion, onMove);
  const summary = h("div");
  const element = h("div.strip", chart, handles, summary);
  element.show = (newLevel, isOptional) => {
    level = newLevel;
    if (!handles.isDragging) domain = domainOf(criterion, points, level);
    for (const point of points) point.zone = zoneOf(criterion, point.value, level);
    element.hidden = points.length === 0;
    chart.redraw();
    handles.show(level, domain);
    fill(summary, summarize(criterion, points, suppliers.length - points.length, isOptional));
  };
  return element;
}

function domainOf(criterion, points, level) {
  const levels = levelNamesOf(criterion).map((name) => level[name]);
  const grades = gradesOf(criterion).map(([, grade]) => grade);
  return extent([...points.map(({ value }) => value), ...levels.filter(isSet), ...grades], 0.1);
}

function isSet(level) {
  return typeof level === "number";
}

function summarize(criterion, points, missing, isOptional) {
  const entry = (zone, word) => {
    const names = points.filter((point) => point.zone === zone).map(({ name }) => name);
    const who = zone !== "scored" && names.length > 0 ? `: ${listed(names, 3)}` : "";
    return [STYLES[zone], `${count(names.length)} ${word}${who}`];
  };
  const [scored, capped] = isTarget(criterion)
    ? ["off target", "on target"]
    : ["in range", "capped"];
  const list = legend([entry("out", "out"), entry("scored", scored), entry("capped", capped)]);
  const skipped = isOptional ? ", skipped" : "";
  if (missing > 0) list.append(h("li", `${count(missing)} with no value${skipped}`));
  return list;
}

function draw(criterion, points, level, domain, width) {
  const grades = gradesOf(criterion).map(([, grade]) => grade);
  const x = linear(domain, [0, width]);
  const tick = (value) => {
    const label = grades.length > 0 ? bareValue(criterion, value) : amount(value);
    return [
      straightLine("axis", x(value), AXIS_Y, x(value), AXIS_Y + 4),
      text("tick", clampLabelX(width, x(value), label), AXIS_Y + 16, "middle", label),
    ];
  };
  return [
    zoneBands(criterion, level, x, width),
    straightLine("axis", 0, AXIS_Y, width, AXIS_Y),
    (grades.length > 0 ? grades : ticks(domain, Math.floor(width / 70))).map(tick),
    levelLines(level, x),
    levelLabels(criterion, level, x, width),
    points.length > MOST_MARKS ? histogram(points, x) : marks(criterion, points, level, x),
  ];
}

function zoneBands(criterion, level, x, width) {
  const { veto, desired, upper_desired: upperDesired, upper_veto: upperVeto } = level;
  const [worstEnd, farEnd] = signOf(criterion) < 0 ? [width, 0] : [0, width];
  const cappedEnd = isTarget(criterion) ? isSet(upperDesired) && x(upperDesired) : farEnd;
  return [
    zoneBand("scored", 0, width),
    isSet(veto) && zoneBand("out", worstEnd, x(veto)),
    isSet(desired) && isSet(cappedEnd) && zoneBand("capped", x(desired), cappedEnd),
    isSet(upperVeto) && zoneBand("out", x(upperVeto), farEnd),
  ];
}

function zoneBand(zone, from, to) {
  const box = { x: Math.min(from, to), width: Math.abs(to - from), y: TOP, height: AXIS_Y - TOP };
  return svg(`rect.zone.${zone}`, box);
}

// The vetoes come last, so that where two levels are equal the veto shows.
function levelLines(level, x) {
  const line = (tone) => (value) =>
    isSet(value) && straightLine(`level.${tone}`, x(value), TOP - 3, x(value), AXIS_Y);
  return [
    [level.desired, level.upper_desired].map(line("capped")),
    [level.veto, level.upper_veto].map(line("out")),
  ];
}

function levelLabels(criterion, level, x, width) {
  const { veto, desired, upper_desired: upperDesired, upper_veto: upperVeto } = level;
  const isGate = !isTarget(criterion) && veto === desired;
  const spans = [
    ["out", isGate ? "Pass or fail at" : "Veto", veto, veto],
    ["capped", "Desired", isGate ? null : desired, isTarget(criterion) ? upperDesired : desired],
    ["out", "Veto", upperVeto, upperVeto],
  ];
  const labels = spans
    .filter(([, , from, to]) => isSet(from) && isSet(to))
    .map(([tone, word, from, to]) => ({
      tone,
      label: `${word} ${spanWithUnit(criterion, from, to)}`,
      labelX: (x(from) + x(to)) / 2,
    }))
    .sort((one, other) => one.labelX - other.labelX);
  separateLabels(labels, width);
  return labels.map(({ tone, label, labelX }) =>
    text(`level-label.${tone}`, labelX, TOP - 8, "middle", label),
  );
}

// Pushes crowded labels to the right, then back from the right edge.
function separateLabels(labels, width) {
  let edge = 0;
  for (const each of labels) {
    each.labelX = Math.max(each.labelX, edge + widthOf(each.label) / 2);
    edge = each.labelX + widthOf(each.label) / 2 + LABEL_GAP;
  }
  edge = width;
  for (const each of labels.toReversed()) {
    each.labelX = Math.min(each.labelX, edge - widthOf(each.label) / 2);
    edge = each.labelX - widthOf(each.label) / 2 - LABEL_GAP;
  }
}

function marks(criterion, points, level, x) {
  const lanes = [0, -11, 11, -17, 17, -6, 6].map((offset) => ({ offset, end: -Infinity }));
  return points
    .toSorted((one, other) => one.value - other.value)
    .map(({ name, value, zone }) => {
      const oldest = lanes.reduce((one, other) => (other.end < one.end ? other : one));
      const lane = lanes.find(({ end }) => x(value) - end > 10) ?? oldest;
      lane.end = x(value);
      const format = amountBeside(
        value,
        value > (level.upper_desired ?? Infinity) ? level.upper_veto : level.veto,
      );
      const title = `${name}: ${valueWithUnit(criterion, value, format)}`;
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
