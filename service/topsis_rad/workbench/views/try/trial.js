// The weights and levels being tried on a version. They live in the address, so a trial can be shared.

import { isTarget, LEVEL_LABELS, levelNamesOf, withLevelMoved } from "../../lib/levels.js";
import { byKey } from "../../lib/maps.js";
import { methodOf } from "../../lib/methods.js";
import { isWeightless, sharesOf, topOf, treeOf } from "../../lib/tree.js";

const SETTINGS = ["weight", ...Object.keys(LEVEL_LABELS), "minimum"];

const weightOf = (row) => row.weight;

export class Trial {
  /**
   * Each row is a node of the tree, with the names of its `settings`, a field for each, and what
   * was `stored`. A weight is a share among siblings, and a group's minimum is 0 if it has none.
   */
  constructor(evaluation, query) {
    const { profile } = evaluation;
    const { needsLevels, vetoes } = methodOf(evaluation);
    this.hasLevels = needsLevels;
    this.rows = treeOf(evaluation);
    const shares = sharesOf(
      topOf(this.rows),
      (row) => profile?.weights?.[row.key] ?? row.item.weight,
    );
    for (const row of this.rows) {
      const weight = shares.get(row).share;
      if (row.isGroup) {
        row.settings = vetoes ? ["weight", "minimum"] : ["weight"];
        row.stored = { weight, minimum: profile?.group_minimums[row.key] ?? 0 };
      } else {
        row.settings = ["weight", ...(needsLevels ? levelNamesOf(row.item) : [])];
        row.stored = { ...(needsLevels && profile.levels[row.key]), weight };
      }
    }
    this.reset();
    for (const setting of SETTINGS) {
      const [rows, values] = [this.#rowsWith(setting), query.getAll(setting).map(Number)];
      if (values.length !== rows.length || !values.every(Number.isFinite)) continue;
      for (const [index, row] of rows.entries()) row[setting] = values[index];
    }
    this.#noteStart();
  }

  reset() {
    for (const row of this.rows) Object.assign(row, row.stored);
    this.#noteStart();
  }

  isMoved(setting) {
    return this.#rowsWith(setting).some((row) => row[setting] !== row.stored[setting]);
  }

  get isChanged() {
    return SETTINGS.some((setting) => this.isMoved(setting));
  }

  /** Whether the row has a sibling to trade weight with, and something to put weight on. */
  canMoveWeight(row) {
    return !isWeightless(row, weightOf) && othersBeside(row).length > 0;
  }

  set(row, setting, value) {
    if (setting === "weight") this.#setWeight(row, value);
    else if (setting === "minimum") row.minimum = value;
    else this.#setLevel(row, setting, value);
  }

  shares() {
    return sharesOf(topOf(this.rows), weightOf);
  }

  weights() {
    return byKey(this.rows, weightOf);
  }

  levels() {
    return byKey(this.#rowsWith("veto"), (row) => ({
      ...levelsOf(row),
      if_missing: standInOf(row),
      optional: row.optional,
    }));
  }

  minimums() {
    return byKey(
      this.rows.filter(({ minimum }) => minimum > 0),
      ({ minimum }) => minimum,
    );
  }

  request() {
    return {
      weights: this.isMoved("weight") ? this.weights() : undefined,
      levels: this.hasLevels ? this.levels() : undefined,
      group_minimums: this.isMoved("minimum") ? this.minimums() : undefined,
    };
  }

  parameters() {
    const values = (setting) =>
      this.isMoved(setting) ? this.#rowsWith(setting).map((row) => row[setting]) : null;
    return Object.fromEntries(SETTINGS.map((setting) => [setting, values(setting)]));
  }

  #rowsWith(setting) {
    return this.rows.filter(({ settings }) => settings.includes(setting));
  }

  // Its siblings share the rest in their old proportions, as they do in the stability ranges.
  #setWeight(row, share) {
    if (!this.canMoveWeight(row)) return;
    const others = othersBeside(row);
    const total = others.reduce((sum, { proportion }) => sum + proportion, 0);
    row.weight = share;
    for (const other of others)
      other.weight = (1 - share) * (total > 0 ? other.proportion / total : 1 / others.length);
    // At 100% the others are all 0, and must come back as they were.
    if (share < 1) noteProportions(row.siblings);
  }

  // A level that is moved past another takes it along, and lets it go on the way back:
  // typing 110 passes through 1.
  #setLevel(row, setting, value) {
    if (row.lastMoved !== setting) row.beforeMove = levelsOf(row);
    row.lastMoved = setting;
    Object.assign(row, withLevelMoved(row.item, row.beforeMove, setting, value));
  }

  #noteStart() {
    for (const row of this.rows) row.lastMoved = null;
    noteProportions(this.rows);
  }
}

/** The value that stands in for a missing one, kept between the trial's levels. */
export function standInOf(row) {
  const standIn = row.stored.if_missing;
  const ends = [row.veto, isTarget(row.item) ? row.upper_veto : row.desired];
  return standIn === null
    ? null
    : Math.max(Math.min(...ends), Math.min(standIn, Math.max(...ends)));
}

function levelsOf(row) {
  return Object.fromEntries(levelNamesOf(row.item).map((name) => [name, row[name]]));
}

function othersBeside(row) {
  return row.siblings.filter((other) => other !== row && !isWeightless(other, weightOf));
}

function noteProportions(rows) {
  for (const row of rows) row.proportion = row.weight;
}
