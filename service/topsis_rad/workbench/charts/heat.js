// The cells and the key of a heat map: one hue, darker for better, with the number in each cell.

import { h } from "../lib/dom.js";

const SHADES = 7;

/** `share` runs from 0, the worst, to 1, the best. */
export function heatCell(share, content) {
  const shade = Math.max(0, Math.min(SHADES - 1, Math.floor(share * SHADES)));
  return h(`span.heat.shade-${shade}`, content);
}

export function heatKey(worst, best) {
  const shades = Array.from({ length: SHADES }, (_, shade) => h(`span.shade-${shade}`));
  return h("p.heat-key", worst, h("span.ramp", { "aria-hidden": "true" }, shades), best);
}
