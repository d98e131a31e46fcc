// How a supplier and its result appear, wherever they do.

import { h } from "../lib/dom.js";
import { exclusionIn } from "../lib/exclusions.js";
import { problemAddress } from "../lib/router.js";
import { nameOf, STATUSES, wordFor } from "../lib/words.js";
import { field, select, textInput } from "./inputs.js";
import { badge, empty } from "./messages.js";

/** A supplier's name, with its key beside it if they differ. Given `href`, it is a link. */
export function supplierName(supplier, href) {
  const name = h("bdi", nameOf(supplier));
  const hasOwnKey = nameOf(supplier) !== supplier.key;
  return [href ? h("a", { href }, name) : name, hasOwnKey && [" ", h("bdi.key", supplier.key)]];
}

export function explanationAddress({ problem_id: id, version }, key) {
  return problemAddress({ id }, "ranking/supplier", { version, key });
}

/** A table's column of suppliers, each linked to its explanation in the evaluation. */
export function supplierColumn(evaluation) {
  const cell = (supplier) => supplierName(supplier, explanationAddress(evaluation, supplier.key));
  return { label: "Supplier", kind: "name", cell };
}

export function statusBadge(status) {
  const tones = { vetoed: "bad", incomplete: "warning" };
  return badge(tones[status] ?? "plain", wordFor(STATUSES, status));
}

/** For a supplier that has no result in a version: it was excluded, or was not there. */
export function absence(evaluation, key) {
  return exclusionIn(evaluation, key) ? statusBadge("excluded") : h("span.muted", "Not in it");
}

/** [key, name] pairs to choose a supplier from, by name. Namesakes show their keys. */
export function supplierOptions(suppliers) {
  const byName = Map.groupBy(suppliers, nameOf);
  const label = (each) =>
    byName.get(nameOf(each)).length > 1 ? `${nameOf(each)} (${each.key})` : nameOf(each);
  const options = suppliers.map((each) => [each.key, label(each)]);
  return options.sort(([, one], [, other]) => one.localeCompare(other));
}

/** Gives { element, control } to choose from a page of suppliers, or to type a key if there are more. */
export function supplierField({ items, next_cursor: hasMore }, label = "Supplier") {
  const control = hasMore
    ? textInput("", { required: true, maxlength: 200 })
    : select([["", "Choose…"], ...supplierOptions(items)], "", { required: true });
  return { control, element: field(hasMore ? `${label}'s key` : label, control) };
}

/** Calls `onFind` with a key, or with null when the box is emptied. */
export function keyFinder(key, onFind, label = "Find by exact key") {
  const attributes = { type: "search", name: "key", placeholder: label, "aria-label": label };
  const input = textInput(key, { ...attributes, maxlength: 200 });
  input.addEventListener("input", () => input.value === "" && key && onFind(null));
  const onsubmit = (event) => {
    event.preventDefault();
    onFind(input.value.trim() || null);
  };
  return h("form.finder", { role: "search", onsubmit }, input);
}

/** A badge with a supplier's standing. The profile's highest standing is coloured. */
export function standingBadge(standing, { standing_counts: [highest] }) {
  return standing && badge(standing === highest?.name ? "good" : "plain", standing);
}

export function nobodyRanked() {
  return empty(
    "Nobody is ranked",
    "Every supplier is vetoed or lacks a value, or there were none.",
  );
}
