// The titled boxes that a view is made of, and the headline figures above them.

import { h } from "../lib/dom.js";

/** A titled section. The heading is a title, or { title, lead, actions }. */
export function card(heading, ...content) {
  const { title, lead, actions } = typeof heading === "string" ? { title: heading } : heading;
  return h(
    "section.card.stack",
    h(
      "header.card-head",
      h("div", h("h2", title), lead && h("p.muted", lead)),
      actions && h("div.actions", actions),
    ),
    content,
  );
}

/** A row of headline figures, each [label, figure, note]. */
export function headlineFigures(items) {
  const figure = ([label, value, note]) =>
    h("div", h("dt", label), h("dd", h("strong", value), note && h("span.second", note)));
  return h("dl.figures", items.filter(Boolean).map(figure));
}
