// Tables, and lists of terms with their descriptions.

import { h } from "../lib/dom.js";

const FITTING_COLUMNS = 9;

/** Builds a table. A column is { label, cell(row), kind }; the kind "name" heads each row. */
export function table(caption, columns, rows, { kind, rowKind, footer } = {}) {
  const shown = columns.filter(Boolean);
  const head = shown.map((column) => h("th", { scope: "col", class: column.kind }, column.label));
  const line = (row) =>
    h(
      "tr",
      { class: rowKind?.(row) },
      shown.map((column) => cellOf(column, row)),
    );
  return h(
    "div.scroller",
    { role: "region", "aria-label": caption, tabindex: 0 },
    h(
      "table",
      { class: kind, "data-wide": shown.length > FITTING_COLUMNS },
      h("caption.unseen", caption),
      h("thead", h("tr", head)),
      h("tbody", rows.map(line)),
      footer?.length > 0 && h("tfoot", footer.map(line)),
    ),
  );
}

function cellOf({ kind, cell }, row) {
  const content = cell(row);
  return kind === "name"
    ? h("th.name", { scope: "row" }, content)
    : h("td", { class: kind }, content);
}

/** A heading or cell with a quieter second line. */
export function twoLines(first, second) {
  return [first, second && h("span.second", second)];
}

/** [term, description] pairs. Those with no description are left out. */
export function facts(pairs) {
  const known = pairs.filter((pair) => pair?.[1]);
  return h(
    "dl.facts",
    known.map(([term, text]) => h("div", h("dt", term), h("dd", text))),
  );
}
