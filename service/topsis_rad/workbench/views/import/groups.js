// The groups that a file gives, with their shares and the means to correct their weights.

import { h } from "../../lib/dom.js";
import { amount, exact, percent } from "../../lib/format.js";
import { sharesOf, topOf, treeOf } from "../../lib/tree.js";
import { nameOf } from "../../lib/words.js";
import { card } from "../../ui/card.js";
import { indented } from "../../ui/groups.js";
import { field, numberInput } from "../../ui/inputs.js";
import { table, twoLines } from "../../ui/table.js";

const LEAD =
  "A weight counts among its siblings. After the import, groups can be rearranged under Criteria.";

/** The card for a preview that has groups. A file that is not ready has no shares yet. */
export function groupsCard({ columns, groups }, choices, isReady) {
  const criteria = columns
    .filter(({ role }) => role === "criterion")
    .map(({ criterion, header, group, weight }) => ({
      key: criterion,
      name: header,
      group,
      weight,
    }));
  const tree = treeOf({ criteria, groups });
  const weightOf = ({ item }) => item.weight ?? 1;
  const shares = sharesOf(topOf(tree), weightOf);
  const name = (node) => {
    const { minimum } = node.item;
    const rule = typeof minimum === "number" && `minimum score ${exact(minimum)}`;
    return indented(node, twoLines(nameOf(node.item), rule));
  };
  const weight = (node) => {
    const shown = isReady ? amount(weightOf(node)) : "";
    return node.siblings.some(({ isGroup }) => isGroup) ? weightField(node, shown, choices) : shown;
  };
  const share = (label, which) => ({
    label,
    kind: "number",
    cell: (node) => percent(shares.get(node)[which]),
  });
  const tableColumns = [
    { label: "Criterion or group", kind: "name", cell: name },
    { label: "Weight", kind: "number typed", cell: weight },
    isReady && share("Within its group", "share"),
    isReady && share("Of all", "nominal"),
  ];
  return card(
    { title: "Groups", lead: LEAD },
    table("The groups as read", tableColumns, tree, {
      kind: "matrix compact",
      rowKind: ({ isGroup }) => isGroup && "of-group",
    }),
  );
}

function weightField({ key, item }, placeholder, choices) {
  const attributes = { name: `Weight ${key}`, least: 0, placeholder };
  const input = numberInput(choices.groupWeights.get(key), attributes);
  input.addEventListener(
    "change",
    () => input.read() !== undefined && choices.setGroupWeight(key, input.read()),
  );
  return field(h("span.unseen", `Weight of ${nameOf(item)}`), input);
}
