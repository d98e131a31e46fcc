// Ranking, one supplier: why it has its score and rank.

import { get } from "../../api/http.js";
import { evaluationPath } from "../../api/paths.js";
import { bar, barAxis, PERCENT_AXIS } from "../../charts/bars.js";
import { h } from "../../lib/dom.js";
import { exclusionIn } from "../../lib/exclusions.js";
import { amountBeside, count, counted, ordinal, percent, scoreAmong } from "../../lib/format.js";
import { isTarget } from "../../lib/levels.js";
import { methodOf } from "../../lib/methods.js";
import { reasonsFor } from "../../lib/reasons.js";
import { problemAddress } from "../../lib/router.js";
import { aggregateText, isRated } from "../../lib/sources.js";
import {
  criterionFinder,
  levelText,
  nameOf,
  placeOf,
  STATUSES,
  valueWithUnit,
  wordFor,
} from "../../lib/words.js";
import { linkButton } from "../../ui/buttons.js";
import { card, headlineFigures } from "../../ui/card.js";
import { groupScoresTable } from "../../ui/groups.js";
import { badge, empty, notice, sentences } from "../../ui/messages.js";
import { supplierName } from "../../ui/suppliers.js";
import { table, twoLines } from "../../ui/table.js";
import { withTodaysNames } from "./award/excluded.js";
import { marksBehind, marksText } from "./committee/marks.js";
import { linesBehind } from "./lines.js";
import { whatItWouldTake } from "./needed.js";

const GROUPS_LEAD =
  "A group's score is the score over its members alone. It has none if a member is vetoed or " +
  "lacks a needed value, or if no member with a weight is left.";

export async function supplierView(context) {
  const { problem, evaluation, query, signal } = context;
  const [{ version }, key] = [evaluation, query.get("key")];
  const back = problemAddress(problem, "ranking/results", { version });
  if (!key) return noSupplierChosen(back);
  const explain = (more, requestSignal) =>
    get(evaluationPath(evaluation, "explanation"), { key, ...more }, { signal: requestSignal });
  const exclusion = exclusionIn(evaluation, key);
  const [result] = exclusion
    ? await withTodaysNames(problem, [exclusion], signal)
    : [await explain({}, signal)];
  const actions = [
    linkButton("Its history", problemAddress(problem, "time/trends", { key })),
    linkButton(
      "Debrief for this bidder",
      problemAddress(problem, "ranking/debrief", { version, key }),
    ),
  ];
  const title = h(
    "div.title-row",
    h("div", h("a.back", { href: back }, "← The ranking"), h("h2.subject", supplierName(result))),
    h("div.actions", actions),
  );
  if (exclusion) return [title, whyNotice({ status: "excluded" }, [h("q", exclusion.reason)])];
  const reasons = reasonsFor(result, evaluation);
  return [
    title,
    result.status === "ranked" && headlines(result, evaluation),
    reasons.length > 0 && whyNotice(result, reasons),
    result.groups.length > 0 &&
      card(
        { title: "Its groups", lead: GROUPS_LEAD },
        groupScoresTable(result, evaluation.criteria),
      ),
    breakdown(result, evaluation),
    whatItWouldTake(result, evaluation, explain),
    marksBehind(result, evaluation),
    linesBehind(result, evaluation),
  ];
}

export function noSupplierChosen(ranking) {
  return empty(
    "No supplier is chosen",
    "Select one in the ranking.",
    linkButton("The ranking", ranking),
  );
}

function headlines(result, { counts, profile }) {
  const score = scoreAmong([result, { score: result.target_score }], profile);
  return headlineFigures([
    ["Rank", ordinal(result.rank), `of ${count(counts.ranked)} ranked`],
    ["Score", score(result.score), "from 0 to 1"],
    result.standing && ["Standing", result.standing],
    result.rank > 1 && ["The leader's score", score(result.target_score)],
  ]);
}

function whyNotice({ status }, reasons) {
  const title =
    status !== "ranked" && h("p", h("strong", `${wordFor(STATUSES, status)}, so it has no score.`));
  return notice(status === "ranked" ? "info" : "warning", title, sentences(reasons));
}

function originText(criterion, part) {
  return isRated(criterion) ? marksText(criterion, part) : linesText(criterion, part.count);
}

function linesText({ aggregate, min_count: least }, total) {
  if (total === 0) return "no order lines";
  const lines = counted(total, "line");
  return total < least
    ? `${lines}, and it needs ${count(least)}`
    : `${lines}, ${aggregateText(aggregate)}`;
}

function breakdown(result, evaluation) {
  const find = criterionFinder(evaluation.criteria);
  const isRanked = result.status === "ranked";
  const levels = methodOf(evaluation).needsLevels ? evaluation.profile.levels : null;
  const name = ({ criterion: key }) =>
    twoLines(
      nameOf(find(key)),
      [`weight ${percent(evaluation.weights[key])}`, placeOf(find(key), evaluation)]
        .filter(Boolean)
        .join(", "),
    );
  const vetoOn = (key) => result.vetoes.find(({ criterion }) => criterion === key);
  const formatOf = (key) => amountBeside(vetoOn(key)?.value, vetoOn(key)?.veto);
  const value = (part) => {
    const marks = [
      vetoOn(part.criterion) && badge("bad", "Vetoed"),
      part.is_capped && badge("good", "Capped"),
      levels &&
        isTarget(find(part.criterion)) &&
        part.normalized === 1 &&
        badge("good", "On target"),
      part.is_skipped && badge("plain", "Skipped"),
      part.is_imputed && badge("warning", "Stand-in"),
    ];
    const shown = valueWithUnit(
      find(part.criterion),
      part.is_imputed ? part.capped : part.value,
      formatOf(part.criterion),
    );
    return [
      twoLines([h(shown === "missing" ? "span.absent" : "span", shown), " ", marks], part.note),
      part.count !== null && h("span.second", originText(find(part.criterion), part)),
    ];
  };
  const span = ({ criterion: key }) => {
    const [veto, desired] = ["veto", "desired"].map((which) =>
      levelText(find(key), levels[key], which, formatOf(key)),
    );
    const vetoWord = isTarget(find(key)) ? "Vetoes" : "Veto";
    return h(
      "span.muted",
      veto === desired ? `Pass or fail at ${veto}` : `${vetoWord} ${veto}, desired ${desired}`,
    );
  };
  const columns = [
    { label: "Criterion", kind: "name", cell: name },
    { label: "Its value", kind: "value", cell: value },
    levels && { label: "The standard", kind: "prose", cell: span },
    isRanked && {
      label: barAxis("Share of its gap to the ideal", PERCENT_AXIS),
      kind: "plot short",
      cell: (part) => !part.is_skipped && bar(part.gap_share ?? 0, { tone: "out" }),
    },
    isRanked && {
      label: "Share",
      kind: "number",
      cell: (part) => percent(part.is_skipped ? null : part.gap_share),
    },
  ];
  const heading = isRanked
    ? {
        title: "Where it loses score",
        lead: "The longer the bar, the more that criterion holds it back.",
      }
    : { title: "Its values" };
  return card(heading, table("Criterion by criterion", columns, result.criteria, { kind: "bars" }));
}
