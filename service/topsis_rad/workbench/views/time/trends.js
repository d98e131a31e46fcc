// Over time, Trends: some suppliers' scores from version to version.

import { getAll } from "../../api/http.js";
import { problemPath } from "../../api/paths.js";
import { loadSupplierNames, resultsOf } from "../../api/results.js";
import { MOST_SERIES } from "../../charts/canvas.js";
import { h } from "../../lib/dom.js";
import { addressWith, go } from "../../lib/router.js";
import { nameOf } from "../../lib/words.js";
import { iconButton } from "../../ui/buttons.js";
import { card } from "../../ui/card.js";
import { addressChoice, addressSwitch, select } from "../../ui/inputs.js";
import { empty, notice } from "../../ui/messages.js";
import { loadOnce } from "../../ui/region.js";
import { keyFinder } from "../../ui/suppliers.js";
import { chosenProfile, profileOptions } from "../profiles.js";
import { trendChart, trendTable } from "./trend-chart.js";
import { noneInForce } from "./versions.js";

const SHOWN_AT_FIRST = 5;
const AS_STORED =
  "Each score as it was stored. A line breaks where the scale changed, since scores across a break cannot be compared.";

export async function trendsView(context) {
  const { problem, profiles, timeline, evaluation, query, signal } = context;
  if (!timeline.latest) return noneInForce();
  const present = await resultsOf(evaluation)({}, signal);
  const keys = query.has("key")
    ? [...new Set(query.getAll("key"))].filter(Boolean).slice(0, MOST_SERIES)
    : present.items.slice(0, SHOWN_AT_FIRST).map(({ key }) => key);
  const nameByKey = await loadSupplierNames(evaluation, keys, signal);
  const restating =
    profiles.length > 0 ? addressSwitch("Restate on one profile", "restate", query) : null;
  const profile = restating?.value ? chosenProfile(context) : null;
  const profileChoice =
    profile && addressChoice("Profile", "profile", profileOptions(profiles), query, profile.id);
  const chartAndTable = loadOnce(async (requestSignal) => {
    if (keys.length === 0)
      return empty("No supplier is chosen", "Add one above to see its scores.");
    const suppliers = await Promise.all(
      keys.map(async (key) => ({
        key,
        name: nameByKey(key),
        history: await historyOf(problem, key, profile, requestSignal),
      })),
    );
    const unknown = suppliers.filter(({ history }) => history.size === 0);
    const trends = { versions: timeline.inForce, suppliers, restatedOn: profile };
    return [
      unknown.map(({ key }) =>
        notice("warning", `No version in force has a supplier with the key “${key}”.`),
      ),
      trendChart(trends),
      trendTable(trends),
    ];
  });
  const lead = profile
    ? `Every version's values, scored on “${profile.name}” as it is today. Nothing is stored.`
    : AS_STORED;
  return card(
    { title: "Scores over time", lead },
    h("div.actions.spaced", restating?.element, profileChoice?.element),
    supplierChoice(keys, nameByKey, present),
    chartAndTable,
  );
}

async function historyOf(problem, key, profile, signal) {
  try {
    const points = await getAll(
      problemPath(problem, "history"),
      { key, profile_id: profile?.id },
      { signal },
    );
    return new Map(points.map((point) => [point.version, point]));
  } catch (error) {
    if (error.code === "alternative_not_found") return new Map();
    throw error;
  }
}

function supplierChoice(keys, nameByKey, present) {
  const show = (chosen) => go(addressWith({ key: chosen.length > 0 ? chosen : "" }));
  const add = (key) => key && show([...keys, key]);
  const chip = (key) =>
    h(
      "span.chip",
      h("bdi", nameByKey(key)),
      iconButton("×", `Hide ${nameByKey(key)}`, () => show(keys.filter((other) => other !== key))),
    );
  const others = present.items
    .filter(({ key }) => !keys.includes(key))
    .map((each) => [each.key, nameOf(each)]);
  const adders = [
    others.length > 0 &&
      select([["", "Add a supplier…"], ...others], "", {
        name: "add",
        "aria-label": "Add a supplier",
        onChoose: add,
      }),
    keyFinder(null, add, "Add by exact key"),
  ];
  return h(
    "div.actions",
    keys.map(chip),
    keys.length < MOST_SERIES ? adders : h("span.hint", "Hide one to add another."),
  );
}
