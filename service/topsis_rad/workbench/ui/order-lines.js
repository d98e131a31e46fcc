// Order lines as a table, wherever they are listed.

import { h } from "../lib/dom.js";
import { day, exact } from "../lib/format.js";
import { bareValue, nameOf } from "../lib/words.js";
import { table, twoLines } from "./table.js";

/** `criteria` are the observed ones. `before` holds any columns that come first. */
export function linesTable(caption, lines, criteria, before = []) {
  const has = (field) => lines.some((line) => line[field] !== null);
  const valueColumn = (criterion) => ({
    label: twoLines(nameOf(criterion), criterion.unit),
    kind: "number",
    cell({ values: { [criterion.key]: value = null } }) {
      // One line's value can be a grade, even where a period's is not.
      const { grades } = criterion;
      return value === null ? h("span.muted", "–") : bareValue({ grades }, value, exact);
    },
  });
  const columns = [
    ...before,
    { label: "Date", kind: "unbroken", cell: ({ date }) => day(date) },
    has("reference") && {
      label: "Reference",
      kind: "unbroken",
      cell: ({ reference }) => h("bdi", reference),
    },
    has("quantity") && {
      label: "Quantity",
      kind: "number",
      cell: ({ quantity }) => exact(quantity),
    },
    ...criteria.map(valueColumn),
  ];
  return table(caption, columns, lines);
}
