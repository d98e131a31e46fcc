// Today's suppliers, ranked on a profile as it is being edited. Nothing is stored.

import { post } from "../../../api/http.js";
import { bar, barAxis } from "../../../charts/bars.js";
import { h } from "../../../lib/dom.js";
import { count, counted, scoreAmong } from "../../../lib/format.js";
import { byKey } from "../../../lib/maps.js";
import { reasonsFor } from "../../../lib/reasons.js";
import { isObserved } from "../../../lib/sources.js";
import { groupScoresText } from "../../../ui/groups.js";
import { warnings } from "../../../ui/messages.js";
import { region } from "../../../ui/region.js";
import { statusBadge, supplierName } from "../../../ui/suppliers.js";
import { table, twoLines } from "../../../ui/table.js";

const PAUSE_MILLISECONDS = 300;
const MOST_SHOWN = 10;

/**
 * Gives a fold whose `update()` ranks again after a pause, if it is open.
 * `readProfile()` gives null while the profile is faulty. `suppliers` is all of them.
 */
export function rankingPreview(model, suppliers, readProfile) {
  const { element: outcome, show } = region();
  const element = h("details.card", h("summary", "Preview the ranking"), outcome);
  const rank = async (signal) => {
    const profile = readProfile();
    if (!profile) return h("p.muted", "The ranking appears once every level is set and in order.");
    // A locked profile may have fewer criteria than the suppliers have values.
    const alternatives = suppliers.map(({ key, name, values }) => ({
      key,
      name,
      values: byKey(model.criteria, (criterion) => values[criterion.key]),
    }));
    // Limits hold for each order line, and a sum of lines may pass them.
    const criteria = model.criteria.map((each) =>
      isObserved(each) ? { ...each, min: null, max: null } : each,
    );
    const request = { ...model, criteria, alternatives, profile };
    return draw(await post("v1/rankings", request, { signal }), { ...model, profile });
  };
  let timer = null;
  element.update = () => {
    clearTimeout(timer);
    if (!element.open) return;
    outcome.setAttribute("aria-busy", "true");
    timer = setTimeout(() => element.isConnected && show(rank), PAUSE_MILLISECONDS);
  };
  element.addEventListener("toggle", () => element.open && show(rank));
  return element;
}

function draw({ items: results, counts, warnings: found }, model) {
  const isRanked = ({ status }) => status === "ranked";
  const shown = [
    ...results.filter(isRanked).slice(0, MOST_SHOWN),
    ...results.filter((result) => !isRanked(result)).slice(0, MOST_SHOWN),
  ];
  const score = scoreAmong(results, model.profile);
  const name = (result) => twoLines(supplierName(result), groupScoresText(result, model));
  const why = (result) => h("span.why", reasonsFor(result, model).join(" "));
  const columns = [
    { label: "Rank", kind: "rank", cell: ({ rank }) => count(rank) },
    { label: "Supplier", kind: "name", cell: name },
    {
      label: barAxis("Score, from 0 to 1"),
      kind: "plot",
      cell: (result) => [
        isRanked(result) && bar(result.score, { tone: result.rank === 1 ? "main" : "soft" }),
        why(result),
      ],
    },
    {
      label: "Score",
      kind: "number",
      cell: (result) => (isRanked(result) ? score(result.score) : statusBadge(result.status)),
    },
  ];
  const rest = results.length - shown.length;
  return [
    h(
      "p.muted",
      `${count(counts.ranked)} ranked, ${count(counts.vetoed)} vetoed, ${count(counts.incomplete)} incomplete. Nothing is stored.`,
      rest > 0 && ` The table leaves out ${counted(rest, "supplier")}.`,
    ),
    warnings(found, model),
    table("The ranking on these levels", columns, shown, { kind: "bars" }),
  ];
}
