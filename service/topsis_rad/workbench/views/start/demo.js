// Opens the demo, and first stores one through the API if there is none.

import { getAll, post } from "../../api/http.js";
import { PROBLEMS, problemPath } from "../../api/paths.js";
import { byKey } from "../../lib/maps.js";
import { go, problemAddress } from "../../lib/router.js";
import { confirm } from "../../ui/dialog.js";

// The name of the sample that `topsis-rad serve --demo` stores.
const SERVED_NAME = "Machined castings";
const FROM_LINES = { source: "observations", aggregate: "weighted_mean" };
const PROBLEM = {
  name: "Shipping cartons (demo)",
  description: "A year of made-up order lines, with one that came late. Change anything you like.",
  calendar: { period: "quarter" },
  criteria: [
    { key: "price", name: "Price per 100", unit: "EUR", direction: "cost", weight: 45 },
    { key: "lead_time", name: "Lead time", unit: "days", direction: "cost", weight: 20 },
    { key: "on_time", name: "On-time delivery", unit: "%", direction: "benefit", weight: 35 },
  ].map((criterion) => ({ ...criterion, ...FROM_LINES })),
};
const PROFILE = {
  name: "Packaging standard",
  levels: {
    price: { veto: 48, desired: 37 },
    lead_time: { veto: 28, desired: 10 },
    on_time: { veto: 85, desired: 98 },
  },
  standings: [
    { name: "Preferred", min_score: 0.65 },
    { name: "Approved", min_score: 0.45 },
  ],
};
// For each quarter, its usual values in the order of the criteria, or null if it did not supply.
const SUPPLIERS = [
  ["Aspen Packaging", [40.5, 12, 97], [40.9, 13, 96], [41.2, 13, 96], [43.4, 16, 94]],
  ["Beech Board", [39.8, 21, 90], [39.6, 20, 91], [39.4, 19, 91], [38.4, 16, 95]],
  ["Larch Cartons", [44.9, 8, 98], [44.1, 9, 98], [43.6, 9, 98], [43.8, 9, 98]],
  ["Rowan Paper", [36.8, 25, 88], [36.5, 26, 87], [36.7, 26, 88], [36.9, 31, 87]],
  ["Spruce Corrugated", [43, 21, 92], null, [42.2, 20, 91], [42.8, 22, 92]],
  ["Willow Boxes", null, [40.3, 15, 94], [39.7, 14, 95], [39.9, 14, 95]],
  ["Yew Fibre", null, null, null, [39.1, 18, null]],
];
// A quarter's lines: the month in it, the day, the quantity, and how far each value is off.
const LINES = [
  [1, "09", 400, [0.4, -1, 1]],
  [1, "23", 250, [-0.3, 2, -2]],
  [2, "06", 600, [0.1, 0, 0]],
  [2, "20", 150, [0.8, 1, -3]],
  [3, "05", 500, [-0.5, -1, 2]],
  [3, "19", 300, [0, 1, -1]],
];
const LATE_LINE = {
  key: "Willow Boxes",
  date: "2025-09-29",
  reference: "PO-3999",
  quantity: 500,
  values: { price: 39.8, lead_time: 27, on_time: 70 },
};

export async function openDemo() {
  const problems = await getAll(PROBLEMS);
  const found = problems.find(({ name }) => name === SERVED_NAME || name === PROBLEM.name);
  const text = `There is no demo here yet. This adds the problem “${PROBLEM.name}”, with made-up suppliers.`;
  if (!found && !(await confirm("Add the demo?", text, "Add the demo", { kind: "primary" })))
    return;
  go(problemAddress(found ?? (await storeDemo()), "ranking"));
}

async function storeDemo() {
  const problem = await post(PROBLEMS, PROBLEM);
  await post(problemPath(problem, "profiles"), PROFILE);
  for (const items of [SUPPLIERS.flatMap(linesOf), [LATE_LINE]]) {
    await post(problemPath(problem, "observations", "batch"), { items });
    await post(problemPath(problem, "periods", "evaluate"), {});
  }
  return problem;
}

function linesOf([key, ...quarters], supplier) {
  const linesIn = (usual, quarter) =>
    LINES.map(([month, day, quantity, offsets], line) => ({
      key,
      date: `2025-${String(3 * quarter + month).padStart(2, "0")}-${day}`,
      reference: `PO-${quarter + 1}0${supplier}${line}`,
      quantity,
      values: byKey(
        PROBLEM.criteria,
        (_, at) => usual[at] && Number((usual[at] + offsets[at]).toFixed(1)),
      ),
    }));
  return quarters.flatMap((usual, quarter) => (usual ? linesIn(usual, quarter) : []));
}
