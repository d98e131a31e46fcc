// Model, Suppliers: today's values, a page at a time.

import { send } from "../../api/http.js";
import { loadObservedValues } from "../../api/observed-values.js";
import { problemPath } from "../../api/paths.js";
import { mayEdit } from "../../api/session.js";
import { h } from "../../lib/dom.js";
import { addressWith, go, problemAddress } from "../../lib/router.js";
import { isObserved } from "../../lib/sources.js";
import { bareValue, nameOf, versionOf } from "../../lib/words.js";
import { button, linkButton } from "../../ui/buttons.js";
import { card } from "../../ui/card.js";
import { empty } from "../../ui/messages.js";
import { pager } from "../../ui/pager.js";
import { keyFinder, supplierName } from "../../ui/suppliers.js";
import { table, twoLines } from "../../ui/table.js";
import { addSuppliers, editSupplier } from "./supplier-dialog.js";

const naturally = new Intl.Collator("en", { numeric: true }).compare;

export async function suppliersView(context) {
  const { problem, timeline, query, signal } = context;
  const observed = await loadObservedValues(problem.criteria, timeline, signal);
  const key = query.get("key") || null;
  const load = async (page, pageSignal) => {
    const options = { query: { ...page, key }, signal: pageSignal };
    const { body, etag } = await send("GET", problemPath(problem, "alternatives"), options);
    context.suppliersEtag = etag;
    return body;
  };
  const list = pager(load, ({ items, total }) => {
    if (items.length === 0) return noSuppliers(key);
    // The API's order puts A10 before A2. A list that fits one page can be sorted naturally.
    if (items.length === total) items.sort((one, other) => naturally(one.key, other.key));
    return suppliersTable(problem, items, observed, list.reload);
  });
  const actions = [
    keyFinder(key, (found) => go(addressWith({ key: found }))),
    mayEdit() && linkButton("Import a file", problemAddress(problem, "model/import")),
    mayEdit() && button("Add a supplier", () => addSuppliers(problem, list.reload)),
  ];
  const lead = `Today's values. ${mayEdit() ? "Select one to change it; stored versions keep theirs." : ""}`;
  return card({ title: "Suppliers", lead, actions }, onObserved(problem, observed), list);
}

function onObserved(problem, observed) {
  if (!problem.criteria.some(isObserved)) return null;
  const which = observed ? ` Those shown are of “${versionOf(observed.evaluation)}”.` : "";
  return h(
    "p.hint",
    `Values from order lines are formed for each period, and change only with the lines.${which} `,
    h("a", { href: problemAddress(problem, "time/periods") }, "See the periods"),
  );
}

function observedColumn(criterion, observed) {
  const isKnown = observed?.keys.includes(criterion.key);
  return {
    label: twoLines(nameOf(criterion), [criterion.unit, "from lines"].filter(Boolean).join(", ")),
    kind: "number",
    cell({ key }) {
      const values = isKnown && observed.bySupplier[key];
      if (!values) return h("span.muted", "by period");
      const value = values[criterion.key];
      return h("span.muted", value === null ? "too few lines" : bareValue(criterion, value));
    },
  };
}

function noSuppliers(key) {
  if (key) return empty("No such supplier", `None has the key “${key}”. Keys must match exactly.`);
  return empty("No suppliers yet", "They can be added one by one, or imported from a file.");
}

function suppliersTable(problem, suppliers, observed, reload) {
  const editing = (supplier, criterion) => () =>
    editSupplier(problem, supplier.id, criterion, reload);
  const valueColumn = (criterion) => ({
    label: twoLines(nameOf(criterion), criterion.unit),
    kind: "number",
    cell(supplier) {
      const [value, note] = [supplier.values[criterion.key], supplier.notes[criterion.key]];
      const shown = h(value === null ? "span.absent" : "span", bareValue(criterion, value));
      const content = h("span", { title: note }, note && h("span.key", "note\u00a0"), shown);
      // Tab skips the cells: a keyboard user opens the row with its Edit button.
      const attributes = { kind: "cell", tabindex: -1 };
      return mayEdit() ? button(content, editing(supplier, criterion), attributes) : content;
    },
  });
  const editButton = (supplier) =>
    button("Edit", editing(supplier), {
      kind: "link",
      name: supplier.id,
      "aria-label": `Edit ${nameOf(supplier)}`,
    });
  const columns = [
    { label: "Supplier", kind: "name", cell: (supplier) => supplierName(supplier) },
    ...problem.criteria.map((each) =>
      isObserved(each) ? observedColumn(each, observed) : valueColumn(each),
    ),
    mayEdit() && { label: h("span.unseen", "Edit"), kind: "tools", cell: editButton },
  ];
  return table("The suppliers' values", columns, suppliers);
}
