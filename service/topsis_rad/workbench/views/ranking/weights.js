// For the steps: the weights as they were given, beside those that the scores were worked out on.

import { h } from "../../lib/dom.js";
import { percent } from "../../lib/format.js";
import { byKey } from "../../lib/maps.js";
import { treeOf } from "../../lib/tree.js";
import { nameOf } from "../../lib/words.js";
import { indented } from "../../ui/groups.js";
import { table } from "../../ui/table.js";

const WHY_THEY_DIFFER =
  "TOPSIS squares its weights, so a weight that is split into parts would count for less. The " +
  "effective weights make up for that: the squares of a group's members add up to the square of " +
  "the group's, so it counts as one criterion would. They are then rescaled, so that the " +
  "criteria's add up to 100%.";

/** The steps' `weights` as a tree. With no groups the two kinds are the same, and it gives null. */
export function nominalAndEffective(evaluation, weights) {
  if (evaluation.groups.length === 0) return null;
  const entries = byKey(weights);
  const column = (label, field) => ({
    label,
    kind: "number",
    cell: ({ key }) => percent(entries[key]?.[field]),
  });
  const columns = [
    {
      label: "Criterion or group",
      kind: "name",
      cell: (node) => indented(node, nameOf(node.item)),
    },
    column("Within its group", "share"),
    column("Nominal", "nominal"),
    column("Effective", "effective"),
  ];
  return [
    h("p", WHY_THEY_DIFFER),
    table("Nominal and effective weights", columns, treeOf(evaluation), {
      kind: "matrix compact",
      rowKind: ({ isGroup }) => isGroup && "of-group",
    }),
  ];
}
