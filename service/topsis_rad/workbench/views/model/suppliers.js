// Model, Suppliers: today's values, a page at a time.

import { loadFormedValues } from "../../api/formed-values.js";
import { send } from "../../api/http.js";
import { problemPath } from "../../api/paths.js";
import { mayEdit } from "../../api/session.js";
import { h } from "../../lib/dom.js";
import { exclusionIn } from "../../lib/exclusions.js";
import { addressWith, go, problemAddress } from "../../lib/router.js";
import { isFormed, isObserved, isRated } from "../../lib/sources.js";
import { bareValue, nameOf, versionOf } from "../../lib/words.js";
import { button, linkButton } from "../../ui/buttons.js";
import { card } from "../../ui/card.js";
import { empty } from "../../ui/messages.js";
import { pager } from "../../ui/pager.js";
import { keyFinder, supplierName } from "../../ui/suppliers.js";
import { table, twoLines } from "../../ui/table.js";
import { addSuppliers, editSupplier } from "./supplier-dialog.js";

const ON_LINES =
  "Values from order lines are formed for each period, and change only with the lines.";
const ON_MARKS = "Values from marks are formed at each evaluation, and change only with the marks.";

const naturally = new Intl.Collator("en", { numeric: true }).compare;

export async function suppliersView(context) {
  const { problem, timeline, query, signal } = context;
  const formed = await loadFormedValues(problem.criteria, timeline, signal);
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
    return suppliersTable(problem, items, formed, list.reload);
  });
  const actions = [
    keyFinder(key, (found) => go(addressWith({ key: found }))),
    mayEdit() && linkButton("Import a file", problemAddress(problem, "model/import")),
    mayEdit() && button("Add a supplier", () => addSuppliers(problem, list.reload)),
  ];
  const lead = `Today's values. ${mayEdit() ? "Select one to change it; stored versions keep theirs." : ""}`;
  return card({ title: "Suppliers", lead, actions }, onFormed(problem, formed), list);
}

function onFormed(problem, formed) {
  const which = formed ? ` Those shown are of “${versionOf(formed.evaluation)}”.` : "";
  const hint = (text, view, label) =>
    h("p.hint", `${text}${which} `, h("a", { href: problemAddress(problem, view) }, label));
  return [
    problem.criteria.some(isObserved) && hint(ON_LINES, "time/periods", "See the periods"),
    problem.criteria.some(isRated) && hint(ON_MARKS, "committee/marks", "See the marks"),
  ];
}

function formedColumn(criterion, formed) {
  const isKnown = formed?.keys.includes(criterion.key);
  const [parts, pending] = isRated(criterion) ? ["marks", "by committee"] : ["lines", "by period"];
  const text = (key) => {
    if (!isKnown) return pending;
    if (exclusionIn(formed.evaluation, key)) return "excluded";
    const value = formed.bySupplier[key]?.[criterion.key];
    if (value === undefined) return pending;
    return value === null ? `too few ${parts}` : bareValue(criterion, value);
  };
  return {
    label: twoLines(
      nameOf(criterion),
      [criterion.unit, `from ${parts}`].filter(Boolean).join(", "),
    ),
    kind: "number",
    cell: ({ key }) => h("span.muted", text(key)),
  };
}

function noSuppliers(key) {
  if (key) return empty("No such supplier", `None has the key “${key}”. Keys must match exactly.`);
  return empty("No suppliers yet", "They can be added one by one, or imported from a file.");
}

function suppliersTable(problem, suppliers, formed, reload) {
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
      isFormed(each) ? formedColumn(each, formed) : valueColumn(each),
    ),
    mayEdit() && { label: h("span.unseen", "Edit"), kind: "tools", cell: editButton },
  ];
  return table("The suppliers' values", columns, suppliers);
}
