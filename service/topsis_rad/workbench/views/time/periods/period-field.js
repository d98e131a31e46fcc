// The choice of the period to evaluate.

import { h } from "../../../lib/dom.js";
import { counted } from "../../../lib/format.js";
import { hasEnded, openPeriod, periodText } from "../../../lib/periods.js";
import { isObserved } from "../../../lib/sources.js";
import { field, select } from "../../../ui/inputs.js";

// Offered besides those that have lines or a version.
const RECENT_PERIODS = 12;

/** Gives { element, read() }. It starts on the last ended period that has lines, or else on none. */
export function periodField({ problem, periods }) {
  const { calendar } = problem;
  const takesLines = problem.criteria.some(isObserved);
  const known = new Map(periods.map((each) => [each.period, each]));
  const linesIn = (period) => known.get(period)?.observation_count ?? 0;
  const recent = Array.from({ length: RECENT_PERIODS }, (_, back) => openPeriod(calendar, back));
  const offered = [...new Set([...known.keys(), ...recent])].sort().reverse();
  const option = (period) => {
    const lines = takesLines && counted(linesIn(period), "line");
    const parts = [periodText(period), lines, !hasEnded(calendar, period) && "not ended"];
    return [period, parts.filter(Boolean).join(" · ")];
  };
  const hint = h("span");
  const showChosen = () => {
    const version = known.get(choice.value)?.version;
    const texts = [
      choice.value && !hasEnded(calendar, choice.value) && "It has not ended, so more may come.",
      version && `The new version replaces version ${version}, on today's rules and typed values.`,
    ];
    hint.textContent = texts.filter(Boolean).join(" ");
  };
  const initial = offered.find((period) => hasEnded(calendar, period) && linesIn(period) > 0);
  const options = [["", "Choose…"], ...offered.map(option)];
  const choice = select(options, initial ?? "", { required: true, onChoose: showChosen });
  showChosen();
  return { element: field("Period", choice, hint), read: () => ({ period: choice.value }) };
}
