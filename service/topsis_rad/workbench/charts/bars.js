// Bars for table cells, all on an axis from 0 to 1. The number is always in the row as text.

import { h, svg } from "../lib/dom.js";

const cssPercent = (share) => `${share * 100}%`;

/** `marks` are shares at which to draw a line, such as the standings' thresholds. */
export function bar(share, { tone = "main", marks = [] } = {}) {
  return track(
    svg(`rect.fill.${tone}`, { width: cssPercent(share), y: 3, height: 14, rx: 2 }),
    marks.map((place) => verticalLine("threshold", place)),
  );
}

/** A span of the axis, with a line at the present value. */
export function rangeBar(lower, upper, present) {
  const span = { x: cssPercent(lower), width: cssPercent(upper - lower), y: 3, height: 14, rx: 2 };
  return track(svg("rect.fill.soft", span), verticalLine("present", present));
}

/** Parts are { share, tone, title }, laid end to end. */
export function stackedBar(parts) {
  let start = 0;
  const pieces = parts.map(({ share, tone, title }) => {
    const place = { x: cssPercent(start), width: cssPercent(share), y: 3, height: 14 };
    start += share;
    return svg(`rect.fill.piece.${tone}`, place, svg("title", title));
  });
  return track(pieces);
}

/** A column heading: the axis's title above its ends and middle. */
export function barAxis(title, labels = ["0", "0.5", "1"]) {
  return [
    title,
    h(
      "span.bar-axis",
      { "aria-hidden": "true" },
      labels.map((l) => h("span", l)),
    ),
  ];
}

export const PERCENT_AXIS = ["0%", "50%", "100%"];

function track(...content) {
  const ground = svg("rect.track", { width: "100%", y: 3, height: 14, rx: 2 });
  return svg("svg.bar", { width: "100%", height: 20, "aria-hidden": "true" }, ground, content);
}

function verticalLine(kind, share) {
  return svg(`line.${kind}`, { x1: cssPercent(share), x2: cssPercent(share), y1: 0, y2: 20 });
}
