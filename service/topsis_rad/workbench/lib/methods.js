// The ranking methods, and what each can do. Ask a method for a trait; never compare its code.

/**
 * @typedef {object} Method
 * @property {string} code Its name in the API.
 * @property {string} title Its name on the page.
 * @property {string} hint What it does, for the user who chooses a method.
 * @property {boolean} needsLevels It needs a profile's veto and desired levels.
 * @property {boolean} vetoes It leaves out a supplier that is worse than a veto level.
 * @property {boolean} fixedScale A supplier's score does not depend on the other suppliers.
 * @property {boolean} takesNormalization The user chooses how its values are normalised.
 */

export const DEFAULT_METHOD = Object.freeze({
  code: "topsis_rad",
  title: "TOPSIS-RAD",
  hint: "Vetoes, then caps at the desired levels. A score does not depend on the rivals.",
  needsLevels: true,
  vetoes: true,
  fixedScale: true,
  takesNormalization: false,
});

const FIXED_BOUNDS_METHOD = Object.freeze({
  code: "topsis_fixed",
  title: "TOPSIS on fixed bounds",
  hint: "Takes the levels as bounds, which every value must lie within.",
  needsLevels: true,
  vetoes: false,
  fixedScale: true,
  takesNormalization: false,
});

export const CLASSIC_METHOD = Object.freeze({
  code: "topsis",
  title: "Classic TOPSIS",
  hint: "Measures against the best and worst values present, so scores move with the rivals.",
  needsLevels: false,
  vetoes: false,
  fixedScale: false,
  takesNormalization: true,
});

/** Every method, in the order in which the user is offered them. */
export const METHODS = Object.freeze([DEFAULT_METHOD, FIXED_BOUNDS_METHOD, CLASSIC_METHOD]);

/**
 * Gives the method of an evaluation, or of any other reply that has a `method`.
 * @returns {Method}
 */
export function methodOf({ method: code }) {
  return METHODS.find((method) => method.code === code) ?? unknownMethod(code);
}

// A method from a later release is shown by its code. It has no trait, so nothing is promised of it.
function unknownMethod(code) {
  return Object.freeze({
    code,
    title: code,
    hint: "",
    needsLevels: false,
    vetoes: false,
    fixedScale: false,
    takesNormalization: false,
  });
}
