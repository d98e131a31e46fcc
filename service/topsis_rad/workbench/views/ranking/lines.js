// The order lines behind one supplier's values, as the version read them.

import { get } from "../../api/http.js";
import { evaluationPath } from "../../api/paths.js";
import { h } from "../../lib/dom.js";
import { count } from "../../lib/format.js";
import { isObserved } from "../../lib/sources.js";
import { criterionFinder, nameOf } from "../../lib/words.js";
import { card } from "../../ui/card.js";
import { field, select } from "../../ui/inputs.js";
import { linesTable } from "../../ui/order-lines.js";
import { pager } from "../../ui/pager.js";

const LEAD = "As this version read them, whatever has been changed since.";

/** The card for an explanation, or null if none of its values was formed from lines. */
export function linesBehind(result, evaluation) {
  const find = criterionFinder(evaluation.criteria);
  const parts = result.criteria.filter(
    (part) => part.count !== null && isObserved(find(part.criterion)),
  );
  if (parts.length === 0) return null;
  const criteria = parts.map(({ criterion }) => find(criterion));
  const options = parts.map((part) => [
    part.criterion,
    `${nameOf(find(part.criterion))} (${count(part.count)})`,
  ]);
  const choice = select([["", "Any value"], ...options], "", { onChoose: () => list.restart() });
  const load = (page, signal) => {
    const query = { ...page, key: result.key, criterion: choice.value || null };
    return get(evaluationPath(evaluation, "observations"), query, { signal });
  };
  const list = pager(load, ({ items }) =>
    items.length > 0
      ? linesTable("Its order lines", items, criteria)
      : h("p.muted", "It had no such lines."),
  );
  return card({ title: "Its order lines", lead: LEAD, actions: field("Behind", choice) }, list);
}
