// A criterion's levels: which it has, in what order they lie, and where a value falls among them.

export const LEVEL_LABELS = {
  veto: "Veto",
  desired: "Desired",
  upper_desired: "Upper desired",
  upper_veto: "Upper veto",
};

export function isTarget({ direction }) {
  return direction === "target";
}

/** The names of a criterion's levels, from the veto on. */
export function levelNamesOf(criterion) {
  return Object.keys(LEVEL_LABELS).slice(0, isTarget(criterion) ? 4 : 2);
}

/** 1 if the levels rise from the veto on, and -1 if they fall. */
export function signOf({ direction }) {
  return direction === "cost" ? -1 : 1;
}

/** The levels with one of them moved. Any that it passes is taken along. */
export function withLevelMoved(criterion, level, moved, value) {
  const [names, sign] = [levelNamesOf(criterion), signOf(criterion)];
  const entry = (name, index) => {
    const side = Math.sign(index - names.indexOf(moved));
    const isPassed = typeof level[name] === "number" && side * sign * (level[name] - value) < 0;
    return [name, name === moved || isPassed ? value : level[name]];
  };
  return Object.fromEntries(names.map(entry));
}

/** A sentence on the first two levels that are out of order, or "" if none are. */
export function clashIn(criterion, level) {
  const given = levelNamesOf(criterion).filter((name) => typeof level[name] === "number");
  const sign = signOf(criterion);
  const index = given.findIndex(
    (name, place) => place > 0 && sign * level[name] < sign * level[given[place - 1]],
  );
  if (index < 0) return "";
  if (isTarget(criterion)) {
    const [lower, higher] = [index - 1, index].map((each) => LEVEL_LABELS[given[each]]);
    return `A target's levels rise from left to right, so “${higher}” cannot be below “${lower}”.`;
  }
  const [better, aboveOrBelow] = sign < 0 ? ["Lower", "above"] : ["Higher", "below"];
  return `${better} is better here, so the desired level cannot be ${aboveOrBelow} the veto.`;
}

/** "out" past a veto, "capped" where a value can earn no more, or else "scored". */
export function zoneOf(criterion, value, level) {
  const sign = signOf(criterion);
  // A level that is not given compares as neither above nor below.
  const beyond = (name) => sign * (value - (level[name] ?? NaN));
  if (beyond("veto") < 0) return "out";
  if (!isTarget(criterion)) return beyond("desired") > 0 ? "capped" : "scored";
  if (beyond("upper_veto") > 0) return "out";
  return beyond("desired") >= 0 && beyond("upper_desired") <= 0 ? "capped" : "scored";
}
