// Over time, Periods: each period's lines, marks and the version in force, newest first.

import { mayEdit } from "../../../api/session.js";
import { h } from "../../../lib/dom.js";
import { count, counted, day } from "../../../lib/format.js";
import { hasEnded, isDue, periodText } from "../../../lib/periods.js";
import { problemAddress } from "../../../lib/router.js";
import { formedFrom, isObserved, isRated } from "../../../lib/sources.js";
import { button, linkButton } from "../../../ui/buttons.js";
import { card } from "../../../ui/card.js";
import { badge, empty } from "../../../ui/messages.js";
import { pager, pagesOf } from "../../../ui/pager.js";
import { table, twoLines } from "../../../ui/table.js";
import { bringUpToDate } from "./catching-up.js";

const STATES = {
  current: ["good", "Up to date"],
  stale: ["warning", "Stale", "What it read, or the calendar, changed"],
  unevaluated: ["warning", "Not evaluated"],
};

export function periodsView(context) {
  const { problem, periods } = context;
  const due = periods.filter((each) => isDue(problem.calendar, each));
  const takesLines = problem.criteria.some(isObserved);
  const read = formedFrom(problem.criteria);
  const actions = mayEdit() && [
    takesLines && linkButton("Add order lines", problemAddress(problem, "time/import")),
    due.length > 0 &&
      button("Bring all up to date", () => bringUpToDate(context, due), { kind: "primary" }),
  ];
  if (periods.length === 0) {
    const text = read
      ? `A period appears here once it has ${read}.`
      : "A period appears here once it is evaluated. To score order lines, take a criterion's values from them under Model, Criteria.";
    return empty("No periods yet", text, actions);
  }
  const lead =
    due.length > 0
      ? `${counted(due.length, "period is", "periods are")} due. Bringing them up to date evaluates each one that has ended, and corrects each stale one on its own rules.`
      : `Nothing is due. A period is due when it ends, and again if its ${read || "order lines"} change.`;
  const draw = ({ items }) => periodsTable(context, items);
  return card({ title: "Periods", lead, actions }, pager(pagesOf(periods.toReversed()), draw));
}

function periodsTable({ problem, versions }, periods) {
  const title = ({ period, start, end }) =>
    twoLines(periodText(period), `${day(start)} to ${day(end)}`);
  const lines = ({ period, observation_count: total }) =>
    total > 0
      ? h("a", { href: problemAddress(problem, "time/lines", { period }) }, counted(total, "line"))
      : h("span.muted", "No lines");
  const marks = ({ period, rating_count: total }) =>
    h(
      "a",
      { href: problemAddress(problem, "committee/evaluators", { period }) },
      total > 0 ? counted(total, "mark") : "No marks",
    );
  const [takesLines, takesMarks] = [isObserved, isRated].map((isOf) => problem.criteria.some(isOf));
  const inForce = ({ version }) => {
    const evaluation = versions.find((each) => each.version === version);
    return evaluation ? versionCell(problem, evaluation) : h("span.muted", "No version");
  };
  const columns = [
    { label: "Period", kind: "name", cell: title },
    (takesLines || !takesMarks) && { label: "Order lines", cell: lines },
    takesMarks && { label: "Marks", cell: marks },
    { label: "In force", cell: inForce },
    { label: "State", cell: (each) => stateCell(problem.calendar, each) },
  ];
  return table("Periods", columns, periods, { kind: "blocks" });
}

function versionCell(problem, { version, counts, corrects, warnings }) {
  const about = [
    `${count(counts.ranked)} ranked`,
    corrects && `corrects version ${corrects}`,
    warnings.length > 0 && counted(warnings.length, "warning"),
  ];
  const href = problemAddress(problem, "ranking/results", { version });
  return twoLines(h("a", { href }, `Version ${version}`), about.filter(Boolean).join(" · "));
}

function stateCell(calendar, { period, state }) {
  const isOpen = !hasEnded(calendar, period);
  if (isOpen && state === "unevaluated") return badge("plain", "Not ended");
  const [tone, word, why] = STATES[state] ?? ["plain", state];
  return twoLines(badge(tone, word), why ?? (isOpen && "It has not ended"));
}
