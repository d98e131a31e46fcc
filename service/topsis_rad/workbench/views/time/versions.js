// Over time, Versions: every stored evaluation, newest first.

import { mayEdit } from "../../api/session.js";
import { h } from "../../lib/dom.js";
import { count, dateAndTime, day } from "../../lib/format.js";
import { problemAddress } from "../../lib/router.js";
import { methodWithNormalization } from "../../lib/words.js";
import { button } from "../../ui/buttons.js";
import { card } from "../../ui/card.js";
import { badge } from "../../ui/messages.js";
import { pager, pagesOf } from "../../ui/pager.js";
import { table, twoLines } from "../../ui/table.js";
import { evaluate } from "../evaluate.js";

const LEAD =
  "A version never changes. Scores can be compared as they are only between versions on one " +
  "scale: the same method, weights, levels and other rules.";

export function versionsView(context) {
  const { problem, versions } = context;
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
  const counts = ({ counts: { ranked, vetoed, incomplete } }) =>
    twoLines(`${count(ranked)} ranked`, `${count(vetoed)} vetoed, ${count(incomplete)} incomplete`);
  const columns = [
    { label: "Version", kind: "name", cell: title },
    { label: "Data", cell: ({ as_of: asOf }) => `As of ${day(asOf)}` },
    {
      label: "Method",
      cell: (each) => twoLines(methodWithNormalization(each), each.profile?.name),
    },
    { label: "Suppliers", cell: counts },
    { label: "Scale", cell: (each) => scaleBadge(each, previousVersion(each, versions)) },
    { label: h("span.unseen", "Actions"), kind: "tools", cell: (each) => tools(context, each) },
  ];
  const draw = ({ items }) => table("Versions", columns, items, { kind: "blocks" });
  return card({ title: "Versions", lead: LEAD }, pager(pagesOf(versions), draw));
}

/** The version that this one restates, or else the last before it that is no restatement. */
export function previousVersion({ version, restates }, versions) {
  return versions.find((other) =>
    restates ? other.version === restates : other.version < version && !other.restates,
  );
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
  const { problem, versions } = context;
  const { version } = evaluation;
  const earlier = previousVersion(evaluation, versions);
  const href =
    earlier && problemAddress(problem, "time/compare", { base: earlier.version, target: version });
  const restate = () => evaluate(context, { restates: evaluation });
  return [
    href && h("a.tool", { href, "aria-label": `Changes in version ${version}` }, "Changes"),
    mayEdit() &&
      button("Restate…", restate, { kind: "link", "aria-label": `Restate version ${version}` }),
  ];
}
