// The period that the marks are for, and the choice of another.

import { hasEnded, openPeriod, periodText } from "../../lib/periods.js";
import { field, select } from "../../ui/inputs.js";

const RECENT_PERIODS = 24;

/** The list shows `period` again until `onChoose` has replaced the page. */
export function periodChoice(period, onChoose) {
  const calendar = { period: kindOf(period) };
  const recent = Array.from({ length: RECENT_PERIODS }, (_, back) => openPeriod(calendar, back));
  const options = [...new Set([period, ...recent])]
    .sort()
    .reverse()
    .map((each) => [each, periodText(each) + (hasEnded(calendar, each) ? "" : " · not ended")]);
  const list = select(options, period, {
    name: "period",
    onChoose(chosen) {
      list.value = period;
      onChoose(chosen);
    },
  });
  return field("Period", list);
}

// An evaluator may not read the problem, so its calendar is known only by a period's name.
function kindOf(period) {
  if (!period.includes("-")) return "year";
  return { Q: "quarter", H: "half_year" }[period[5]] ?? "month";
}
