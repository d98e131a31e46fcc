// The fields of a profile: its name, levels, weights, group minimums, tie breakers and standings.

import { announceChange, h } from "../../../lib/dom.js";
import { clashIn, isTarget } from "../../../lib/levels.js";
import { byKey } from "../../../lib/maps.js";
import { isWeightless, sharesOf, topOf, treeOf } from "../../../lib/tree.js";
import { button } from "../../../ui/buttons.js";
import { card } from "../../../ui/card.js";
import { sharesText } from "../../../ui/groups.js";
import { checkbox, field, textInput } from "../../../ui/inputs.js";
import { pairsEditor } from "../../../ui/pairs.js";
import { modelOf } from "../../profiles.js";
import { askForWeights } from "../ordering.js";
import { groupRow, levelRow } from "./level-row.js";
import { rankingPreview } from "./preview.js";
import { askForLevels } from "./suggestions.js";
import { tieBreakersEditor } from "./tie-breakers.js";

const LEVELS_LEAD =
  "A supplier worse than a veto level is out. One better than a desired level is capped: it " +
  "earns nothing more there. Equal levels make a pass-or-fail test.";
const ON_TARGETS = " A target earns most between its desired levels, and has a veto on each side.";
const ON_GROUPS = " A supplier whose score in a group, from 0 to 1, is below its minimum is out.";
const STANDINGS_LEAD = "Names for bands of scores. A supplier gets the highest that it reaches.";
const TIES_LEAD = "Among equal scores, the better value on these ranks first.";

/** Gives an element with `read()` and `isOutOfDate`. `suppliers` come from `loadSample`. */
export function profileEditor(problem, profile, suppliers) {
  const model = modelOf(problem, profile);
  const tree = treeOf(model).map((node) => Object.assign(node, { row: rowOf(node) }));
  const [groups, criteria] = [true, false].map((kind) => tree.filter((n) => n.isGroup === kind));
  const name = textInput(profile.name, { required: true, maxlength: 500 });
  const weights = weightsChoice(tree, Boolean(profile.weights));
  const standings = standingsEditor(profile.standings ?? []);
  const tieBreakers = tieBreakersEditor(model.criteria, profile.tie_breakers ?? []);

  function rowOf({ key, item, isGroup }) {
    const weight = profile.weights?.[key] ?? item.weight;
    return isGroup
      ? groupRow(item, profile.group_minimums?.[key], weight)
      : levelRow(item, profile.levels?.[key], weight, suppliers.items);
  }

  const readRules = () => ({
    levels: byKey(criteria, ({ row }) => row.read()),
    weights: weights.read(),
    group_minimums: byKey(
      groups.filter(({ row }) => row.minimum.read() !== null),
      ({ row }) => row.minimum.read(),
    ),
    tie_breakers: tieBreakers.read(),
  });
  const read = () => ({
    name: name.value.trim(),
    ...readRules(),
    standings: standings.read().map(([title, least]) => ({ name: title, min_score: least })),
  });
  const suggest = async () => {
    const levels = await askForLevels(problem);
    for (const { key, row } of criteria) if (levels?.[key]) row.write(levels[key]);
  };
  const helpers = h(
    "div.actions.editing",
    suppliers.total > 0 && button("Suggest levels…", suggest),
    button("Weights from an ordering…", weights.askForOrder),
  );
  const rows = h("div.level-tree", topOf(tree).map(nestedRows));
  const isSound = () =>
    [rows, tieBreakers].every((part) => !part.querySelector(":invalid")) &&
    criteria.every(({ item, row }) => !clashIn(item, row.read()));
  // A ranking of only some of the suppliers could name the wrong winner.
  const preview =
    suppliers.total > 0 &&
    suppliers.isWhole &&
    rankingPreview(model, suppliers.items, () =>
      isSound() ? { ...readRules(), weights: weights.read() ?? undefined } : null,
    );
  const element = h(
    "div.stack",
    card(
      { title: "Veto and desired levels", lead: leadFor(model), actions: helpers },
      h("div.toolbar", field("Profile name", name), weights.element),
      suppliers.notes.map((note) => h("p.hint", note)),
      rows,
    ),
    preview,
    h(
      "div.columns",
      card({ title: "Standings", lead: STANDINGS_LEAD }, standings),
      card({ title: "Tie breakers", lead: TIES_LEAD }, tieBreakers),
    ),
  );
  if (groups.length > 0) {
    element.addEventListener("input", () => showShares(tree));
    showShares(tree);
  }
  if (preview) element.addEventListener("input", preview.update);
  return Object.assign(element, { read, isOutOfDate: isOutOfDate(profile, model) });
}

function leadFor({ criteria, groups }) {
  return [LEVELS_LEAD, criteria.some(isTarget) && ON_TARGETS, groups.length > 0 && ON_GROUPS];
}

function nestedRows({ row, members }) {
  return [row, members.length > 0 && h("div.members", members.map(nestedRows))];
}

function showShares(tree) {
  const weightOf = ({ row }) => row.weight.read();
  for (const [node, shares] of sharesOf(topOf(tree), weightOf)) {
    node.row.share.textContent = isWeightless(node, weightOf)
      ? "It has no weighted member, so it has no share and no score."
      : sharesText(node, shares);
  }
}

function weightsChoice(tree, startsWithOwn) {
  const setOwn = (isOwn) => {
    box.checked = isOwn;
    for (const { item, row } of tree) {
      row.weight.disabled = !isOwn;
      if (!isOwn) row.weight.write(item.weight);
    }
    announceChange(element);
  };
  const element = checkbox("This profile has weights of its own", startsWithOwn, setOwn);
  const box = element.querySelector("input");
  const asTyped = (kind) =>
    tree
      .filter(({ isGroup }) => isGroup === kind)
      .map(({ item, row }) => ({ ...item, weight: row.weight.read() }));
  const askForOrder = async () => {
    const weights = await askForWeights({ criteria: asTyped(false), groups: asTyped(true) });
    if (!weights) return;
    for (const { key, row } of tree) row.weight.write(weights[key]);
    setOwn(true);
  };
  setOwn(startsWithOwn);
  const read = () => (box.checked ? byKey(tree, ({ row }) => row.weight.read()) : null);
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

// Whether a stored profile names what the problem has lost, or lacks what it has gained.
function isOutOfDate(profile, { criteria, groups }) {
  const { levels, weights, group_minimums: minimums, tie_breakers: tieBreakers } = profile;
  if (!levels) return false;
  const areAmong = (keys, items) => keys.every((key) => items.some((item) => item.key === key));
  const covers = (map, items) =>
    Object.keys(map).length === items.length && items.every(({ key }) => key in map);
  const hasUpperLevels = ({ key }) => typeof levels[key].upper_veto === "number";
  return !(
    covers(levels, criteria) &&
    criteria.every((criterion) => isTarget(criterion) === hasUpperLevels(criterion)) &&
    (!weights || covers(weights, [...criteria, ...groups])) &&
    areAmong(Object.keys(minimums), groups) &&
    areAmong(tieBreakers, criteria)
  );
}
