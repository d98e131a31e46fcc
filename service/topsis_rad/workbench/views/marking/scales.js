// How a criterion is marked: the marks that take one tap, and the numbers that may be typed.

import { exact } from "../../lib/format.js";
import { readNumber } from "../../lib/typed-numbers.js";

const MOST_STEPS = 10;

/** Gives { choices, least, most, isGraded, takesNumbers }. A choice is { value, label }. */
export function scaleOf({ min, max, grades }) {
  const graded = gradeChoices(grades ?? {});
  if (graded.length === 0) {
    const ends = { least: min ?? -Infinity, most: max ?? Infinity };
    return { ...ends, choices: wholeChoices(ends), isGraded: false, takesNumbers: true };
  }
  const [lowest, highest] = [graded[0].value, graded.at(-1).value];
  const ends = { least: min ?? lowest, most: max ?? highest };
  // Nothing lies between a fail and a pass.
  const isGate = graded.length === 2 && ends.least === lowest && ends.most === highest;
  return { ...ends, choices: graded, isGraded: true, takesNumbers: !isGate };
}

/** Such as "0 to 5", or null if the scale has no end. */
export function rangeText({ least, most }) {
  const [hasLeast, hasMost] = [least, most].map(Number.isFinite);
  if (hasLeast && hasMost) return `${exact(least)} to ${exact(most)}`;
  if (hasLeast) return `${exact(least)} or more`;
  return hasMost ? `${exact(most)} or less` : null;
}

export function choiceFor(scale, mark) {
  return scale.choices.find(({ value }) => value === mark);
}

/** A mark in words. Null is an abstention. */
export function markText(scale, mark) {
  return mark === null ? "an abstention" : (choiceFor(scale, mark)?.label ?? exact(mark));
}

/** Gives { value }, which is null for an empty text, or { error }. */
export function readMark(scale, text) {
  if (!/^[\d\s.,+−-]*$/.test(text)) return { error: "Type a number, such as 3 or 3.5." };
  const found = readNumber(text);
  const isOutside = found.value !== null && (found.value < scale.least || found.value > scale.most);
  const isBounded = Number.isFinite(scale.most - scale.least);
  return isOutside
    ? { error: `The mark must be ${isBounded ? "from " : ""}${rangeText(scale)}.` }
    : found;
}

function gradeChoices(grades) {
  const labels = new Map();
  for (const [label, value] of Object.entries(grades)) {
    labels.set(value, [...(labels.get(value) ?? []), label]);
  }
  return [...labels]
    .map(([value, alike]) => ({ value, label: alike.join(" / ") }))
    .sort((one, other) => one.value - other.value);
}

function wholeChoices({ least, most }) {
  if (![least, most].every(Number.isInteger) || most - least > MOST_STEPS) return [];
  const values = Array.from({ length: most - least + 1 }, (_, step) => least + step);
  return values.map((value) => ({ value, label: exact(value) }));
}
