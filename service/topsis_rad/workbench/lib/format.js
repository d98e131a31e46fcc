// Formats numbers, dates and lists for display.

const LOCALE = "en-GB";
const NOTHING = "–";
// The API's scores have no more than the most.
const [FEWEST_DECIMALS, MOST_DECIMALS] = [4, 12];

const whole = new Intl.NumberFormat(LOCALE);
const large = new Intl.NumberFormat(LOCALE, { maximumFractionDigits: 2 });
const small = new Intl.NumberFormat(LOCALE, { maximumSignificantDigits: 6 });
const full = new Intl.NumberFormat(LOCALE, { maximumSignificantDigits: 17 });
const days = new Intl.DateTimeFormat(LOCALE, { dateStyle: "medium", timeZone: "UTC" });
const months = new Intl.DateTimeFormat(LOCALE, {
  month: "short",
  year: "numeric",
  timeZone: "UTC",
});
const localDays = new Intl.DateTimeFormat(LOCALE, { dateStyle: "medium" });
const datesAndTimes = new Intl.DateTimeFormat(LOCALE, { dateStyle: "medium", timeStyle: "short" });

const isExtreme = (value) => value !== 0 && (Math.abs(value) >= 1e15 || Math.abs(value) < 1e-6);
const orNothing =
  (format) =>
  (value, ...rest) =>
    value === null || value === undefined ? NOTHING : format(value, ...rest);

export const count = orNothing((value) => whole.format(value));
export const day = orNothing((text) => days.format(new Date(text)));
export const monthAndYear = orNothing((text) => months.format(new Date(text)));
export const localDay = orNothing((text) => localDays.format(new Date(text)));
export const dateAndTime = orNothing((text) => datesAndTimes.format(new Date(text)));
/** A number with all its digits. */
export const exact = orNothing((value) => (isExtreme(value) ? String(value) : full.format(value)));

/** A number rounded for reading. */
export const amount = orNothing((value) => {
  if (isExtreme(value)) return Number(value.toPrecision(6)).toExponential();
  return (Math.abs(value) >= 1000 ? large : small).format(value + 0);
});

/** The format for a value beside a level: with all its digits if the two would read alike. */
export function amountBeside(value, level) {
  return value !== level && amount(value) === amount(level) ? exact : amount;
}

/**
 * A score to four decimals. It gets more where it would read like one of the `rivals` that it
 * differs from, or would seem to be on the other side of one of the `thresholds`.
 */
export const score = orNothing((value, { rivals = [], thresholds = [] } = {}) => {
  const near = rivals.filter((rival) => rival !== value && Math.abs(rival - value) < 1e-3);
  const misleads = (decimals) => {
    const shown = value.toFixed(decimals);
    return (
      near.some((rival) => rival.toFixed(decimals) === shown) ||
      thresholds.some((least) => Number(shown) >= least !== value >= least)
    );
  };
  let decimals = FEWEST_DECIMALS;
  while (decimals < MOST_DECIMALS && misleads(decimals)) decimals += 1;
  return value.toFixed(decimals);
});

/** The format for a score that is shown with these results, under a profile's standings. */
export function scoreAmong(results, profile) {
  const rivals = results.map((each) => each?.score).filter((each) => typeof each === "number");
  const thresholds = profile?.standings?.map(({ min_score: least }) => least);
  return (value) => score(value, { rivals, thresholds });
}

/** A group's score, which may have a minimum to reach. */
export function groupScore(value, minimum) {
  return score(value, { thresholds: typeof minimum === "number" ? [minimum] : [] });
}

export const percent = orNothing((share, digits = 1) => {
  const shown = Number((share * 100).toFixed(digits));
  const step = 10 ** -digits;
  // "0%" and "100%" say never and always, so nothing is rounded to them.
  if (shown === 0 && share > 0) return `<${step.toFixed(digits)}%`;
  if (shown === 100 && share < 1) return `>${(100 - step).toFixed(digits)}%`;
  return `${shown}%`;
});

export const scoreChange = orNothing((change) =>
  change === 0
    ? "no change"
    : `${change > 0 ? "+" : "−"}${score(Math.abs(change), { rivals: [0] })}`,
);

/** A number with its noun, such as "3 suppliers". */
export function counted(number, one, many = `${one}s`) {
  return `${count(number)} ${number === 1 ? one : many}`;
}

export function ordinal(rank) {
  const endings = { one: "st", two: "nd", few: "rd", other: "th" };
  return count(rank) + endings[new Intl.PluralRules(LOCALE, { type: "ordinal" }).select(rank)];
}

/** Joins names into a phrase, such as "A, B and 3 more". */
export function listed(names, most = 6, total = names.length) {
  const shown = names.slice(0, most);
  if (total > shown.length) shown.push(`${count(total - shown.length)} more`);
  return new Intl.ListFormat(LOCALE).format(shown);
}
