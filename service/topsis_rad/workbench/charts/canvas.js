// What charts share: an SVG drawn at the width that it is given, marks and legends.

import { fill, h, svg } from "../lib/dom.js";

const SHAPES = {
  circle: "M-4.5 0a4.5 4.5 0 1 0 9 0a4.5 4.5 0 1 0-9 0",
  square: "M-4-4h8v8h-8z",
  diamond: "M0-5.5 5.5 0 0 5.5-5.5 0z",
  triangle: "M0-5.5 5.5 4.5h-11z",
  wedge: "M0 5.5 5.5-4.5h-11z",
  cross: "M-5-3-3-5 0-2 3-5 5-3 2 0 5 3 3 5 0 2-3 5-5 3-2 0z",
};
const SERIES_SHAPES = Object.keys(SHAPES);
export const MOST_SERIES = SERIES_SHAPES.length;

/** `draw(width)` gives the SVG's children. The element's `redraw()` calls it again. */
export function canvas(label, height, draw) {
  const picture = svg("svg", { role: "img", "aria-label": label, width: "100%", height });
  const element = h("div.chart", picture);
  let width = 0;
  element.redraw = () => width > 0 && fill(picture, draw(width));
  new ResizeObserver(([{ contentRect }]) => {
    width = contentRect.width;
    // The view box lets a printer, whose page is another width, scale the drawing.
    if (width > 0) picture.setAttribute("viewBox", `0 0 ${width} ${height}`);
    element.redraw();
  }).observe(element);
  return element;
}

export function mark({ shape, tone }, x, y, title) {
  const attributes = { d: SHAPES[shape], transform: `translate(${x} ${y})` };
  return svg(`path.mark.${tone}`, attributes, title && svg("title", title));
}

/** Gives a series its colour, and a shape too, so that colour is never the only difference. */
export function seriesStyle(index) {
  return { shape: SERIES_SHAPES[index % MOST_SERIES], tone: `series-${index % MOST_SERIES}` };
}

function symbol(style) {
  return svg("svg.symbol", { viewBox: "-7 -7 14 14", "aria-hidden": "true" }, mark(style, 0, 0));
}

/** Entries are [style, text]. */
export function legend(entries) {
  return h(
    "ul.legend",
    entries.map(([style, text]) => h("li", symbol(style), h("span", text))),
  );
}

export function text(kind, x, y, anchor, content) {
  return svg(`text.${kind}`, { x, y, "text-anchor": anchor }, content);
}

export function straightLine(kind, x1, y1, x2, y2) {
  return svg(`line.${kind}`, { x1, y1, x2, y2 });
}

/** About how many pixels a label takes. */
export function widthOf(label) {
  return label.length * 6.6;
}

/** The x nearest to the wanted one at which a centred label stays on the chart. */
export function clampLabelX(width, x, label) {
  const half = widthOf(label) / 2;
  return Math.max(half, Math.min(x, width - half));
}
