// Try, Reversals: whether one supplier's leaving would reorder the others.

import { get } from "../../api/http.js";
import { evaluationPath } from "../../api/paths.js";
import { loadSupplierNames } from "../../api/results.js";
import { bar, barAxis } from "../../charts/bars.js";
import { h } from "../../lib/dom.js";
import { count, listed } from "../../lib/format.js";
import { CLASSIC_METHOD, methodOf } from "../../lib/methods.js";
import { problemAddress } from "../../lib/router.js";
import { card, headlineFigures } from "../../ui/card.js";
import { badge, notice, warnings } from "../../ui/messages.js";
import { pager } from "../../ui/pager.js";
import { nobodyRanked, supplierColumn } from "../../ui/suppliers.js";
import { table } from "../../ui/table.js";

const TITLE = "Would the order change if one supplier withdrew?";
const FIXED =
  " Each score rests on your levels and that supplier's own values, so nobody's leaving or joining can move another's.";

export function reversalsView(context) {
  const { evaluation } = context;
  if (evaluation.counts.ranked === 0) return nobodyRanked();
  const load = async (page, signal) => {
    const audit = await get(evaluationPath(evaluation, "reversals"), page, { signal });
    const keys = audit.items.flatMap((item) => [
      item.challenger,
      item.displaced,
      ...item.winners_before.keys,
      ...item.winners_after.keys,
    ]);
    return { ...audit, nameByKey: await loadSupplierNames(evaluation, keys, signal) };
  };
  return pager(load, (audit) => [
    // The report itself says when only the leaders were examined.
    warnings(
      audit.warnings.filter((warning) => !isTopOnly(warning)),
      evaluation,
    ),
    report(context, audit),
  ]);
}

function isTopOnly({ code }) {
  return code === "top_only";
}

function report(context, audit) {
  const { summary } = audit;
  const isPartial = audit.warnings.some(isTopOnly);
  const among = isPartial && `among the first ${count(audit.top)}`;
  const headlines = headlineFigures([
    ["Withdrawals examined", count(summary.removals), "One for each ranked supplier"],
    ["That reorder the others", count(summary.reordering), among],
    ["That change the winner", count(summary.changing_winner)],
  ]);
  if (audit.total > 0) {
    const lead = `Yes. ${methodOf(context.evaluation).title} draws its scale from the suppliers present, so these withdrawals would reorder the rest.`;
    return [headlines, card({ title: TITLE, lead }, reversalsTable(context.evaluation, audit))];
  }
  const why = audit.fixed_scale
    ? FIXED
    : " Under classic TOPSIS, a newcomer could still change it.";
  return [
    headlines,
    card(
      TITLE,
      notice("info", h("strong", among ? `Not ${among}.` : "No."), why),
      audit.fixed_scale && classicAudit(context),
    ),
  ];
}

function classicAudit({ problem, versions }) {
  const classic = versions.find((each) => !each.withdrawn && methodOf(each) === CLASSIC_METHOD);
  const href = classic && problemAddress(problem, "try/reversals", { version: classic.version });
  const where = classic
    ? h("a", { href }, `See the audit of version ${classic.version}.`)
    : "Evaluate with it to see that audit here.";
  return h("p.muted", `${CLASSIC_METHOD.title} makes no such promise. `, where);
}

function reversalsTable(evaluation, { items, nameByKey }) {
  const most = Math.max(2, ...items.map(({ reversals }) => reversals + (reversals % 2)));
  const names = ({ keys, count: total }) => listed(keys.map(nameByKey), 3, total);
  const effect = (item) =>
    item.changes_winner
      ? [
          badge("bad", "New winner"),
          ` ${names(item.winners_after)} would lead instead of ${names(item.winners_before)}.`,
        ]
      : `${nameByKey(item.challenger)} would pass ${nameByKey(item.displaced)}.`;
  const plot = (item) => bar(item.reversals / most, { tone: item.changes_winner ? "out" : "soft" });
  const columns = [
    { ...supplierColumn(evaluation), label: "If this one withdrew" },
    {
      label: barAxis("Pairs that would swap", [0, most / 2, most].map(count)),
      kind: "plot short",
      cell: plot,
    },
    { label: "Pairs", kind: "number", cell: ({ reversals }) => count(reversals) },
    { label: "The main effect", kind: "prose", cell: effect },
  ];
  return table("Rank reversals", columns, items, { kind: "bars" });
}
