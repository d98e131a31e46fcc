// The API's comparison of two rankings, as a table with a bar for each ranking.

import { bar } from "../charts/bars.js";
import { h } from "../lib/dom.js";
import { count, counted, ordinal, scoreAmong, scoreChange } from "../lib/format.js";
import { reasonsFor } from "../lib/reasons.js";
import { absence, statusBadge, supplierName } from "../ui/suppliers.js";
import { table, twoLines } from "../ui/table.js";

/**
 * Builds the table from a page of a comparison or a what-if.
 * `rankings` is { base, target }, each { title, model }, where a model has criteria and groups.
 * A restated one has its own `version` too. `note(item)` goes under a name.
 */
export function sideBySide({ items, comparable }, rankings, { href, note, showsScoreChange } = {}) {
  const name = (item) =>
    twoLines(supplierName(item.target ?? item.base, href?.(item)), note?.(item));
  const rankingColumn = (which, tone) => ({
    label: twoLines(rankings[which].title, "Rank and score, from 0 to 1"),
    kind: "ranking",
    cell(item) {
      const { model, version = model } = rankings[which];
      const rivals = items.map((each) => each[which]);
      return item[which] ? outcome(item[which], tone, model, rivals) : absence(version, item.key);
    },
  });
  const columns = [
    { label: "Supplier", kind: "name", cell: name },
    rankingColumn("base", "quiet"),
    rankingColumn("target", "main"),
    comparable &&
      showsScoreChange && {
        label: "Score change",
        kind: "number",
        cell: (item) => scoreChange(item.score_change),
      },
    { label: "Places", kind: "number move", cell: ({ rank_change: change }) => move(change) },
  ];
  return table(`${rankings.base.title} beside ${rankings.target.title}`, columns, items, {
    kind: "bars side-by-side",
  });
}

/** A supplier's rank and score with a bar, or why it has none. `rivals` are shown with it. */
export function outcome(result, tone, model, rivals) {
  if (result.status !== "ranked") {
    return h("span.why", statusBadge(result.status), " ", reasonsFor(result, model)[0]);
  }
  const kind = result.rank === 1 ? "div.placing.first" : "div.placing";
  return h(
    kind,
    h("span", ordinal(result.rank)),
    bar(result.score, { tone }),
    h("span", scoreAmong(rivals, model.profile)(result.score)),
  );
}

function move(change) {
  if (!change) return h("span.muted", change === 0 ? "same" : "–");
  const [kind, sign, word] = change < 0 ? ["span.up", "▲", "Up"] : ["span.down", "▼", "Down"];
  const places = Math.abs(change);
  return h(
    kind,
    { role: "img", "aria-label": `${word} ${counted(places, "place")}` },
    `${sign} ${count(places)}`,
  );
}
