// The fields of a profile: its name, levels, weights and standings.

import { h } from "../../../lib/dom.js";
import { count } from "../../../lib/format.js";
import { byKey } from "../../../lib/maps.js";
import { button } from "../../../ui/buttons.js";
import { card } from "../../../ui/card.js";
import { checkbox, field, textInput } from "../../../ui/inputs.js";
import { pairsEditor } from "../../../ui/pairs.js";
import { levelRow } from "./level-row.js";
import { askForWeights } from "../ordering.js";
import { askForLevels } from "./suggestions.js";

const LEVELS_LEAD =
  "A supplier worse than a veto level is out. One better than a desired level is capped: it " +
  "earns nothing more there. Equal levels make a pass-or-fail test.";
const STANDINGS_LEAD = "Names for bands of scores. A supplier gets the highest that it reaches.";

/** Gives an element with `read()` and `isOutOfDate`. `suppliers` is a page of the API. */
export function profileEditor(problem, profile, suppliers) {
  const criteria = profile.locked_criteria ?? problem.criteria;
  const rows = criteria.map((criterion) => {
    const { key, weight } = criterion;
    return levelRow(
      criterion,
      profile.levels?.[key],
      profile.weights?.[key] ?? weight,
      suppliers.items,
    );
  });
  const name = textInput(profile.name, { required: true, maxlength: 500 });
  const weights = weightsChoice(criteria, rows, Boolean(profile.weights));
  const standings = standingsEditor(profile.standings ?? []);
  const changing = (change) => async () => {
    await change();
    name.dispatchEvent(new Event("input", { bubbles: true }));
  };
  const suggest = changing(async () => {
    const levels = await askForLevels(problem);
    for (const row of rows) if (levels?.[row.key]) row.write(levels[row.key]);
  });
  const helpers = h(
    "div.actions.editing",
    suppliers.total > 0 && button("Suggest levels…", suggest),
    button("Weights from an ordering…", changing(weights.askForOrder)),
  );
  const part = `The strips show the first ${count(suppliers.items.length)} of ${count(suppliers.total)} suppliers.`;
  const element = h(
    "div.stack",
    card(
      { title: "Veto and desired levels", lead: LEVELS_LEAD, actions: helpers },
      h("div.toolbar", field("Profile name", name), weights.element),
      suppliers.next_cursor && h("p.hint", part),
      rows,
    ),
    card({ title: "Standings", lead: STANDINGS_LEAD }, standings),
  );
  const read = () => ({
    name: name.value.trim(),
    levels: byKey(rows, (row) => row.read()),
    weights: weights.read(),
    standings: standings.read().map(([title, least]) => ({ name: title, min_score: least })),
  });
  return Object.assign(element, { read, isOutOfDate: isOutOfDate(profile, criteria) });
}

function weightsChoice(criteria, rows, startsWithOwn) {
  const setOwn = (isOwn) => {
    box.checked = isOwn;
    rows.forEach(({ weight }, index) => {
      weight.disabled = !isOwn;
      if (!isOwn) weight.write(criteria[index].weight);
    });
  };
  const element = checkbox("This profile has weights of its own", startsWithOwn, setOwn);
  const box = element.querySelector("input");
  const askForOrder = async () => {
    const weighed = criteria.map((each, index) => ({ ...each, weight: rows[index].weight.read() }));
    const weights = await askForWeights(weighed);
    if (!weights) return;
    setOwn(true);
    for (const row of rows) row.weight.write(weights[row.key]);
  };
  setOwn(startsWithOwn);
  const read = () => (box.checked ? byKey(rows, (row) => row.weight.read()) : null);
  return { element, askForOrder, read };
}

function standingsEditor(standings) {
  return pairsEditor(
    standings.map(({ name, min_score: least }) => [name, least]),
    {
      nameLabel: "Standing",
      numberLabel: "From score",
      noun: "standing",
      bounds: { least: 0, most: 1 },
    },
  );
}

function isOutOfDate({ levels }, criteria) {
  if (!levels) return false;
  return Object.keys(levels).length !== criteria.length || criteria.some(({ key }) => !levels[key]);
}
