// A problem's calendar: what it is evaluated by, and over how many periods a value is formed.

import { Refusal } from "../../../api/http.js";
import { h } from "../../../lib/dom.js";
import { listed } from "../../../lib/format.js";
import { CALENDARS } from "../../../lib/periods.js";
import { isObserved } from "../../../lib/sources.js";
import { nameOf, wordFor } from "../../../lib/words.js";
import { card } from "../../../ui/card.js";
import { field, numberInput, select } from "../../../ui/inputs.js";

const LEAD =
  "With a calendar, each period has one version in force, and a criterion can take its values " +
  "from dated order lines. Marks are then given period by period. A tender needs none.";
const ON_WINDOW = "1 uses a period's own lines. 3 adds those of the two before it.";
const LONGEST_WINDOW = 120;

/** Gives a card whose `read()` is { calendar }. */
export function calendarEditor({ calendar }) {
  const bounds = { required: true, isWhole: true, least: 1, most: LONGEST_WINDOW };
  const span = numberInput(calendar?.window ?? 1, bounds);
  const spanField = field("Periods in each value", span, ON_WINDOW);
  const period = select([["", "With no calendar"], ...CALENDARS], calendar?.period ?? "");
  const element = card(
    { title: "Calendar", lead: LEAD },
    h("div.columns", field("Evaluated", period), spanField),
  );
  const showChoice = () => {
    spanField.hidden = !period.value;
    span.disabled = !period.value;
    element.classList.toggle("with-calendar", Boolean(period.value));
  };
  period.addEventListener("input", showChoice);
  showChoice();
  element.read = () => ({
    calendar: period.value ? { period: period.value, window: span.read() } : null,
  });
  return element;
}

export function calendarText(calendar) {
  if (!calendar) return null;
  const span = calendar.window > 1 ? `, over ${calendar.window} periods` : "";
  return wordFor(CALENDARS, calendar.period) + span;
}

/** Gives the problem back, unless it takes values from order lines and could never be evaluated. */
export function checkCalendar(problem) {
  const observed = problem.criteria.filter(isObserved).map(nameOf);
  if (problem.calendar || observed.length === 0) return problem;
  throw new Refusal({
    detail: `Taking ${listed(observed)} from order lines needs a calendar. Under Calendar, choose how often it is evaluated.`,
  });
}
