// Calendars and their periods, which the API writes as 2026-03, 2026-Q1, 2026-H1 or 2026.

import { monthAndYear } from "./format.js";

export const CALENDARS = [
  ["month", "Every month"],
  ["quarter", "Every quarter"],
  ["half_year", "Every half year"],
  ["year", "Every year"],
];
const MONTHS_IN = { month: 1, quarter: 3, half_year: 6, year: 12 };
const PREFIXES = { quarter: "Q", half_year: "H" };
const RECENT_PERIODS = 12;

/** The period that a day such as "2026-03-17" falls in. Periods of one kind sort as text. */
export function periodOf({ period: kind }, day) {
  if (kind === "year") return day.slice(0, 4);
  if (kind === "month") return day.slice(0, 7);
  const part = Math.ceil(Number(day.slice(5, 7)) / MONTHS_IN[kind]);
  return `${day.slice(0, 4)}-${PREFIXES[kind]}${part}`;
}

/** The period that is still running, or one that many before it. The service goes by UTC. */
export function openPeriod(calendar, before = 0) {
  const now = new Date();
  const month = now.getUTCMonth() - before * MONTHS_IN[calendar.period];
  return periodOf(calendar, new Date(Date.UTC(now.getUTCFullYear(), month)).toISOString());
}

/** The periods to choose from, newest first: those that the API lists, and the recent ones. */
export function periodsOnOffer(calendar, periods) {
  const recent = Array.from({ length: RECENT_PERIODS }, (_, back) => openPeriod(calendar, back));
  return [...new Set([...periods.map(({ period }) => period), ...recent])].sort().reverse();
}

export function hasEnded(calendar, period) {
  return period < openPeriod(calendar);
}

/** Whether bringing the periods up to date would evaluate or correct this one. */
export function isDue(calendar, { period, state }) {
  return state === "stale" || (state === "unevaluated" && hasEnded(calendar, period));
}

/** Such as "Mar 2026", "Q1 2026" or "2026". */
export function periodText(period) {
  const [year, part] = period.split("-");
  if (!part) return year;
  return /^\d/.test(part) ? monthAndYear(period) : `${part} ${year}`;
}
