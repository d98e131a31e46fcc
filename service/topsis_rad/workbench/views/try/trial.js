// The weights and levels being tried on a version. They live in the address, so a trial can be shared.

import { byKey } from "../../lib/maps.js";
import { methodOf } from "../../lib/methods.js";

export class Trial {
  /** Each row is { criterion, key, stored, weight, veto, desired }. A weight is a share of 1. */
  constructor(evaluation, query) {
    this.hasLevels = methodOf(evaluation).needsLevels;
    this.rows = evaluation.criteria.map((criterion) => {
      const { key } = criterion;
      const level = this.hasLevels ? evaluation.profile.levels[key] : {};
      return { criterion, key, stored: { ...level, weight: evaluation.weights[key] } };
    });
    this.settings = this.hasLevels ? ["weight", "veto", "desired"] : ["weight"];
    this.reset();
    for (const setting of this.settings) {
      const values = query.getAll(setting).map(Number);
      if (values.length !== this.rows.length || !values.every(Number.isFinite)) continue;
      for (const [index, row] of this.rows.entries()) row[setting] = values[index];
    }
    this.#noteStart();
  }

  reset() {
    for (const row of this.rows) Object.assign(row, row.stored);
    this.#noteStart();
  }

  isMoved(setting) {
    return this.rows.some((row) => row[setting] !== row.stored[setting]);
  }

  get isChanged() {
    return this.settings.some((setting) => this.isMoved(setting));
  }

  set(row, setting, value) {
    if (setting === "weight") this.#setWeight(row, value);
    else this.#setLevel(row, setting, value);
  }

  weights() {
    return byKey(this.rows, ({ weight }) => weight);
  }

  levels() {
    return byKey(this.rows, (row) => ({
      veto: row.veto,
      desired: row.desired,
      if_missing: standInOf(row),
    }));
  }

  request() {
    return {
      weights: this.isMoved("weight") ? this.weights() : undefined,
      levels: this.hasLevels ? this.levels() : undefined,
    };
  }

  parameters() {
    const values = (setting) =>
      this.isMoved(setting) ? this.rows.map((row) => row[setting]) : null;
    return Object.fromEntries(this.settings.map((setting) => [setting, values(setting)]));
  }

  // The others share the rest in their old proportions, as they do in the stability ranges.
  #setWeight(row, share) {
    const others = this.rows.filter((other) => other !== row);
    const total = others.reduce((sum, { proportion }) => sum + proportion, 0);
    if (others.length === 0) return;
    row.weight = share;
    for (const other of others)
      other.weight = (1 - share) * (total > 0 ? other.proportion / total : 1 / others.length);
    // At 100% the others are all 0, and must come back as they were.
    if (share < 1) this.#noteProportions();
  }

  // A level that is moved past the other one takes it along, and lets it go on the way back:
  // typing 110 passes through 1.
  #setLevel(row, setting, value) {
    row.chosen[setting] = value;
    Object.assign(row, row.chosen);
    const sign = row.criterion.direction === "cost" ? -1 : 1;
    if (sign * row.desired < sign * row.veto) row.veto = row.desired = value;
  }

  #noteStart() {
    for (const row of this.rows) row.chosen = { veto: row.veto, desired: row.desired };
    this.#noteProportions();
  }

  #noteProportions() {
    for (const row of this.rows) row.proportion = row.weight;
  }
}

/** The value that stands in for a missing one, kept between the trial's levels. */
export function standInOf({ stored: { if_missing: standIn }, veto, desired }) {
  return standIn === null
    ? null
    : Math.max(Math.min(veto, desired), Math.min(standIn, Math.max(veto, desired)));
}
