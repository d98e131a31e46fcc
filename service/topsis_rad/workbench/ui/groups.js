// How groups appear, wherever they do: their place in the tree, their shares and their scores.

import { bar, barAxis } from "../charts/bars.js";
import { h } from "../lib/dom.js";
import { exact, groupScore, percent } from "../lib/format.js";
import { treeOf } from "../lib/tree.js";
import { nameOf } from "../lib/words.js";
import { badge } from "./messages.js";
import { table } from "./table.js";

/** The content, set in as far as its node is deep. */
export function indented({ depth }, ...content) {
  return h("div.indented", { style: { "--depth": depth } }, content);
}

/** Such as "30% of all, 50% of Quality", for a node's entry in `sharesOf`. */
export function sharesText({ parent }, { share, nominal }) {
  const whole = `${percent(nominal)} of all`;
  return parent ? `${whole}, ${percent(share)} of ${nameOf(parent.item)}` : whole;
}

/** A result's scores in the topmost groups, on one line. It is empty if there are none. */
export function groupScoresText({ group_scores: scores }, { groups, profile }) {
  const shown = ({ key }) => groupScore(scores[key], profile?.group_minimums?.[key]);
  return groups
    .filter(({ key, group }) => group === null && typeof scores[key] === "number")
    .map((group) => `${nameOf(group)} ${shown(group)}`)
    .join(" · ");
}

/** The `groups` of an explanation or a debrief, as a table. */
export function groupScoresTable(
  { groups, vetoes },
  criteria,
  { hasBars = true, hasScores = true } = {},
) {
  const rows = treeOf({ criteria, groups }).filter(({ isGroup }) => isGroup);
  const isBelow = ({ key }) => vetoes.some(({ criterion }) => criterion === key);
  const name = (node) =>
    indented(
      node,
      nameOf(node.item),
      isBelow(node) && [" ", badge("bad", "Below the minimum")],
      hasBars && h("span.second", `weight ${percent(node.item.weight)}`),
    );
  const plot = ({ item }) =>
    item.score !== null &&
    bar(item.score, {
      tone: isBelow(item) ? "out" : "soft",
      marks: item.minimum === null ? [] : [item.minimum],
    });
  const columns = [
    { label: "Group", kind: "name", cell: name },
    hasBars && { label: barAxis("Score, from 0 to 1"), kind: "plot", cell: plot },
    hasScores && {
      label: "Score",
      kind: "number",
      cell: ({ item }) =>
        item.score === null ? h("span.muted", "none") : groupScore(item.score, item.minimum),
    },
    groups.some(({ minimum }) => minimum !== null) && {
      label: "Minimum",
      kind: "number",
      cell: ({ item }) => exact(item.minimum),
    },
    !hasBars && { label: "Weight", kind: "number", cell: ({ item }) => percent(item.weight) },
  ];
  return table("Group scores", columns, rows, { kind: hasBars && "bars" });
}
