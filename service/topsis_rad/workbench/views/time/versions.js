// Over time, Versions: every stored evaluation, newest first.

import { mayEdit } from "../../api/session.js";
import { h } from "../../lib/dom.js";
import { count, counted, dateAndTime, day } from "../../lib/format.js";
import { periodText } from "../../lib/periods.js";
import { problemAddress } from "../../lib/router.js";
import { whyNotInForce } from "../../lib/timeline.js";
import { methodWithNormalization, unrankedText } from "../../lib/words.js";
import { button } from "../../ui/buttons.js";
import { card } from "../../ui/card.js";
import { badge, empty, notice } from "../../ui/messages.js";
import { pager, pagesOf } from "../../ui/pager.js";
import { table, twoLines } from "../../ui/table.js";
import { evaluate } from "../evaluate.js";
import { correct, withdraw, withdrawalText } from "./amending.js";

const LEAD =
  "A version never changes. Scores can be compared as they are only between versions on one " +
  "scale: the same method, weights, levels and other rules.";

export function versionsView(context) {
  const { problem, versions, timeline } = context;
  const title = ({ version, label, created_at: createdAt, created_by: by }) =>
    twoLines(
      h(
        "a",
        { href: problemAddress(problem, "ranking/results", { version }) },
        `Version ${version}`,
        label && ` · ${label}`,
      ),
      `Stored ${dateAndTime(createdAt)}${by ? ` by ${by}` : ""}`,
    );
  const counts = (each) => twoLines(`${count(each.counts.ranked)} ranked`, unrankedText(each));
  const columns = [
    { label: "Version", kind: "name", cell: title },
    { label: "Data", kind: "unbroken", cell: dataOf },
    { label: "State", kind: "state", cell: (each) => stateOf(problem, each, timeline) },
    {
      label: "Method",
      cell: (each) => twoLines(methodWithNormalization(each), each.profile?.name),
    },
    { label: "Suppliers", cell: counts },
    { label: "Scale", cell: (each) => scaleBadge(each, timeline.previous(each)) },
    { label: h("span.unseen", "Actions"), kind: "tools", cell: (each) => tools(context, each) },
  ];
  const draw = ({ items }) => table("Versions", columns, items, { kind: "blocks" });
  return card({ title: "Versions", lead: LEAD }, pager(pagesOf(versions), draw));
}

export function noneInForce(...actions) {
  const text = "Each one is withdrawn or a restatement. Evaluate again, or correct one.";
  return empty("No version is in force", text, ...actions);
}

/** A warning about any of these versions that is withdrawn or replaced. */
export function notInForceNotice(evaluations) {
  const texts = [...new Set(evaluations)]
    .filter((each) => ["withdrawn", "replaced"].includes(whyNotInForce(each)))
    .map((each) => `Version ${each.version} was ${whyNotInForce(each)}, and is not in force.`);
  return texts.length > 0 && notice("warning", texts.join(" "));
}

function dataOf({ period, as_of: asOf, observations, ratings }) {
  const parts = [
    observations && counted(observations.count, "line"),
    ratings && counted(ratings.count, "mark"),
  ];
  const [read, date] = [parts.filter(Boolean).join(", "), `As of ${day(asOf)}`];
  return period ? twoLines(periodText(period), read || date) : twoLines(date, read);
}

function stateOf(problem, evaluation, timeline) {
  const { version, corrects, reason } = evaluation;
  const state = {
    withdrawn: () => twoLines(badge("bad", "Withdrawn"), withdrawalText(evaluation)),
    restated: () => badge("plain", "Never in force"),
    replaced: () =>
      twoLines(badge("plain", "Replaced"), `by version ${timeline.beside(evaluation).version}`),
  }[whyNotInForce(evaluation)];
  const href = problemAddress(problem, "time/compare", { base: corrects, target: version });
  return [
    state?.() ?? badge("good", "In force"),
    corrects &&
      h("span.second", h("a", { href }, `Corrects version ${corrects}`), ": ", h("q", reason)),
  ];
}

function scaleBadge(evaluation, earlier) {
  if (evaluation.restates) return badge("plain", `Restates version ${evaluation.restates}`);
  if (!earlier) return badge("plain", "First");
  const isSame = earlier.scale_id === evaluation.scale_id;
  return isSame
    ? badge("good", `Same as version ${earlier.version}`)
    : badge("warning", "New scale");
}

function tools(context, evaluation) {
  const { problem, timeline } = context;
  const { version, restates, withdrawn } = evaluation;
  const earlier = timeline.previous(evaluation);
  const href =
    earlier && problemAddress(problem, "time/compare", { base: earlier.version, target: version });
  const tool = (verb, action) =>
    button(`${verb}…`, action, { kind: "link", "aria-label": `${verb} version ${version}` });
  return h(
    "div.tool-grid",
    href && h("a.tool", { href, "aria-label": `Changes in version ${version}` }, "Changes"),
    mayEdit() && [
      tool("Restate", () => evaluate(context, { restates: evaluation })),
      !restates && tool("Correct", () => correct(context, evaluation)),
      !withdrawn && tool("Withdraw", () => withdraw(evaluation)),
    ],
  );
}
