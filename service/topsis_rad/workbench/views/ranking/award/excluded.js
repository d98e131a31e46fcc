// The suppliers that a version left out, and why.

import { loadSuppliers, withNames } from "../../../api/suppliers.js";
import { h } from "../../../lib/dom.js";
import { counted } from "../../../lib/format.js";
import { card } from "../../../ui/card.js";
import { pager, pagesOf } from "../../../ui/pager.js";
import { supplierColumn } from "../../../ui/suppliers.js";
import { table } from "../../../ui/table.js";

const LEAD = "These were left out before anything was scored.";

/** The card for the results, or null if the version excluded nobody. */
export function excludedCard({ problem, evaluation }) {
  const { excluded } = evaluation;
  if (excluded.length === 0) return null;
  const load = async (request, signal) => {
    const page = pagesOf(excluded)(request);
    return { ...page, items: await withTodaysNames(problem, page.items, signal) };
  };
  const why = { label: "Why", kind: "prose", cell: ({ reason }) => h("q", reason) };
  const draw = ({ items }) =>
    table("Excluded suppliers", [supplierColumn(evaluation), why], items, {
      kind: "blocks reasons",
    });
  const title = `Excluded: ${counted(excluded.length, "supplier")}`;
  return card({ title, lead: LEAD }, pager(load, draw));
}

/** A version keeps only the key of a supplier that it excluded. */
export async function withTodaysNames(problem, items, signal) {
  return withNames(items, await loadSuppliers(problem, signal));
}
