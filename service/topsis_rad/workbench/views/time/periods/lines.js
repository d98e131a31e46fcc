// Over time, one period's order lines as they are now.

import { get } from "../../../api/http.js";
import { problemPath } from "../../../api/paths.js";
import { h } from "../../../lib/dom.js";
import { periodText } from "../../../lib/periods.js";
import { addressWith, go, problemAddress } from "../../../lib/router.js";
import { isObserved } from "../../../lib/sources.js";
import { card } from "../../../ui/card.js";
import { addressChoice } from "../../../ui/inputs.js";
import { empty } from "../../../ui/messages.js";
import { linesTable } from "../../../ui/order-lines.js";
import { pager } from "../../../ui/pager.js";
import { keyFinder, supplierName } from "../../../ui/suppliers.js";

const LEAD = "As they are now, by date. A version keeps the lines that it read.";

export function linesView({ problem, periods, query }) {
  const options = periods.toReversed().map(({ period }) => [period, periodText(period)]);
  const period = addressChoice("Period", "period", [["", "All periods"], ...options], query);
  const key = query.get("key") || null;
  const load = (page, signal) => {
    const filters = { period: period.value || null, key };
    return get(problemPath(problem, "observations"), { ...page, ...filters }, { signal });
  };
  const supplier = { label: "Supplier", kind: "name", cell: (line) => supplierName(line) };
  const draw = ({ items }) =>
    items.length > 0
      ? linesTable("Order lines", items, problem.criteria.filter(isObserved), [supplier])
      : empty("No such lines", key ? `None here has the key “${key}”.` : "None is stored here.");
  const actions = [period.element, keyFinder(key, (found) => go(addressWith({ key: found })))];
  return [
    h("a.back", { href: problemAddress(problem, "time/periods") }, "← The periods"),
    card({ title: "Order lines", lead: LEAD, actions }, pager(load, draw)),
  ];
}
