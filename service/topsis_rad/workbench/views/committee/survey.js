// Whose marks the Committee views speak of: a period's, if there is a calendar, less some bids.

import { get, getAll } from "../../api/http.js";
import { problemPath } from "../../api/paths.js";
import { loadSuppliers } from "../../api/suppliers.js";
import { h } from "../../lib/dom.js";
import { exclusionsSoFar } from "../../lib/exclusions.js";
import { counted } from "../../lib/format.js";
import { hasEnded, openPeriod, periodsOnOffer, periodText } from "../../lib/periods.js";
import { addressWith, go, problemAddress } from "../../lib/router.js";
import { nameOf } from "../../lib/words.js";
import { iconButton } from "../../ui/buttons.js";
import { addressChoice, select } from "../../ui/inputs.js";
import { keyFinder, supplierOptions } from "../../ui/suppliers.js";

/**
 * Gives { problem, period, exclude, evaluators, suppliers }, the controls `periodChoice` and
 * `leftOut`, and the means to read the API and to link to another view with the same choices.
 */
export async function loadSurvey(context) {
  const { problem, query, signal } = context;
  const [evaluators, suppliers] = await Promise.all([
    getAll(problemPath(problem, "evaluators"), {}, { signal }),
    loadSuppliers(problem, signal),
  ]);
  const { element: periodChoice, value: period } = problem.calendar ? choosePeriod(context) : {};
  const wanted = query.has("exclude")
    ? query.getAll("exclude").filter(Boolean)
    : exclusionsSoFar(context, period).map(({ key }) => key);
  const excluded = await suppliers.find(wanted);
  const exclude = [...excluded.keys()];
  const kept = { period, exclude: query.getAll("exclude") };
  return {
    ...{ problem, period, exclude, evaluators, suppliers, periodChoice },
    leftOut: leftOutChoice(excluded, suppliers),
    addressOf: (view, more) => problemAddress(problem, `committee/${view}`, { ...kept, ...more }),
    list: (what, filters, signal) =>
      getAll(problemPath(problem, what), { period, ...filters }, { signal }),
    // Those whose marking is closed are on it only where they have marks.
    async committee(signal) {
      const { progress } = await this.agreement({ limit: 1 }, signal);
      const names = new Set(progress.map(({ evaluator }) => evaluator));
      return evaluators.filter(({ name }) => names.has(name));
    },
    agreement: (more, signal) =>
      get(problemPath(problem, "agreement"), { period, exclude, ...more }, { signal }),
  };
}

function choosePeriod({ problem: { calendar }, periods, query }) {
  const counts = new Map(periods.map((each) => [each.period, each.rating_count]));
  const options = periodsOnOffer(calendar, periods).map((period) => [
    period,
    `${periodText(period)} · ${counted(counts.get(period) ?? 0, "mark")}`,
  ]);
  const marked = [...counts.keys()].filter((period) => counts.get(period) > 0);
  const latest = marked.findLast((period) => hasEnded(calendar, period)) ?? marked[0];
  return addressChoice("Period", "period", options, query, latest ?? openPeriod(calendar, 1));
}

function leftOutChoice(excluded, suppliers) {
  const keys = [...excluded.keys()];
  const leaveOut = (chosen) => go(addressWith({ exclude: chosen.length > 0 ? chosen : "" }));
  const add = (key) => key && leaveOut([...keys, key]);
  const chip = (supplier) =>
    h(
      "span.chip",
      h("bdi", nameOf(supplier)),
      iconButton("×", `Count ${nameOf(supplier)} again`, () =>
        leaveOut(keys.filter((key) => key !== supplier.key)),
      ),
    );
  const others = supplierOptions(suppliers.items).filter(([key]) => !excluded.has(key));
  const attributes = { name: "exclude", "aria-label": "Leave out a bid", onChoose: add };
  return h(
    "div.actions",
    keys.length > 0 && [h("span.hint", "Not counted here:"), [...excluded.values()].map(chip)],
    suppliers.next_cursor
      ? keyFinder(null, add, "Leave out by exact key")
      : select([["", "Leave out a bid…"], ...others], "", attributes),
  );
}
