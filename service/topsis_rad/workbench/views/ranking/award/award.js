// Ranking, Award: the decision that stands, and those that it superseded.

import { getAll } from "../../../api/http.js";
import { problemPath } from "../../../api/paths.js";
import { loadSupplierNames } from "../../../api/results.js";
import { mayEdit } from "../../../api/session.js";
import { h } from "../../../lib/dom.js";
import { dateAndTime, listed } from "../../../lib/format.js";
import { periodOf, periodText } from "../../../lib/periods.js";
import { problemAddress } from "../../../lib/router.js";
import { button } from "../../../ui/buttons.js";
import { card } from "../../../ui/card.js";
import { empty, notice, warnings } from "../../../ui/messages.js";
import { facts, table, twoLines } from "../../../ui/table.js";
import { exportButton } from "../exports.js";
import { dataChangedNotice, outOfDateNotices } from "../out-of-date.js";
import { recordAward } from "./recording.js";

const NONE_YET =
  "A ranking is advice. The award records who was chosen, when, and on which version. Debriefs then follow it.";
const EARLIER_LEAD = "A decision is never changed or erased. A later one takes its place.";

export async function awardView(context) {
  const { problem, evaluation } = context;
  const [standing, ...earlier] = await withWinners(await loadDecisions(context), context);
  const notices = [outOfDateNotices(context), await dataChangedNotice(context)];
  const label = standing ? "Record another decision…" : "Record the award…";
  const record =
    mayEdit() &&
    !evaluation.withdrawn &&
    button(label, () => recordAward(context, standing), { kind: standing ? "plain" : "primary" });
  if (!standing) return [notices, empty("No award is recorded", NONE_YET, record)];
  const title = standing.period ? `The award for ${periodText(standing.period)}` : "The award";
  const report = exportButton({ problem, evaluation: standing.evaluation }, "html");
  return [
    notices,
    card(
      { title, actions: [report, record] },
      h("p.verdict", h("strong", outcomeText(standing))),
      standing.reason && h("p", h("q", standing.reason)),
      standing.withdrawn && notice("warning", withdrawnText(standing)),
      warnings(standing.warnings, standing.evaluation),
      facts([
        ["Rests on", versionLink(problem, standing)],
        ["Recorded", dateAndTime(standing.created_at)],
        ["Recorded by", standing.created_by],
      ]),
      h("p", h("span.second", "Digest of that version (SHA-256)"), h("code", standing.digest)),
    ),
    earlier.length > 0 &&
      card({ title: "Superseded decisions", lead: EARLIER_LEAD }, earlierTable(problem, earlier)),
  ];
}

/** For the results: who was awarded, on this version or on another in its place. */
export async function awardNotice(context) {
  const { problem, evaluation } = context;
  const [standing] = await withWinners((await loadDecisions(context)).slice(0, 1), context);
  if (!standing) return null;
  const href = problemAddress(problem, "ranking/award", { version: evaluation.version });
  const isElsewhere = standing.version !== evaluation.version;
  return notice(
    standing.withdrawn || isElsewhere ? "warning" : "info",
    h("strong", outcomeText(standing)),
    standing.withdrawn
      ? ` ${withdrawnText(standing)}`
      : isElsewhere && ` That rests on version ${standing.version}, not on this one.`,
    " ",
    h("a", { href }, "See the award"),
  );
}

// Newest first. With a calendar, each period has its own.
async function loadDecisions({ problem, evaluation, signal }) {
  const all = await getAll(problemPath(problem, "decisions"), {}, { signal });
  const period = problem.calendar && periodOf(problem.calendar, evaluation.as_of);
  return all.filter((decision) => decision.period === period);
}

function withWinners(decisions, { problem, versions, signal }) {
  const named = async (decision) => {
    const { version, awarded } = decision;
    // Someone may have stored that version since the page's list was read.
    const evaluation = versions.find((each) => each.version === version) ?? {
      problem_id: problem.id,
      version,
    };
    const nameByKey = await loadSupplierNames(evaluation, awarded, signal);
    return { ...decision, evaluation, winners: awarded.map(nameByKey) };
  };
  return Promise.all(decisions.map(named));
}

function outcomeText({ winners }) {
  return winners.length > 0 ? `Awarded to ${listed(winners, Infinity)}.` : "Nothing was awarded.";
}

function withdrawnText({ version }) {
  return `It rests on version ${version}, which has since been withdrawn.`;
}

function versionLink(problem, { version }) {
  const href = problemAddress(problem, "ranking/results", { version });
  return h("a", { href }, `Version ${version}`);
}

function earlierTable(problem, decisions) {
  const columns = [
    { label: "Decision", kind: "name", cell: outcomeText },
    {
      label: "Reason",
      kind: "prose",
      cell: (each) => [each.reason && h("q", each.reason), warnings(each.warnings)],
    },
    {
      label: "Rested on",
      cell: (each) => twoLines(versionLink(problem, each), each.withdrawn && "since withdrawn"),
    },
    {
      label: "Recorded",
      cell: ({ created_at: at, created_by: by }) => twoLines(dateAndTime(at), by && `by ${by}`),
    },
  ];
  return table("Superseded decisions", columns, decisions, { kind: "blocks" });
}
