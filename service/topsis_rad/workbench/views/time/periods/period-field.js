// The choice of the period to evaluate.

import { h } from "../../../lib/dom.js";
import { counted } from "../../../lib/format.js";
import { hasEnded, periodsOnOffer, periodText } from "../../../lib/periods.js";
import { isObserved, isRated } from "../../../lib/sources.js";
import { field, select } from "../../../ui/inputs.js";

/**
 * Gives { element, read() }. It starts on the period in the address, or else on the last ended one
 * that has lines or marks, or else on none.
 */
export function periodField({ problem: { calendar, criteria }, periods, query }) {
  const known = new Map(periods.map((each) => [each.period, each]));
  const linesIn = (period) => known.get(period)?.observation_count ?? 0;
  const marksIn = (period) => known.get(period)?.rating_count ?? 0;
  const offered = periodsOnOffer(calendar, periods);
  const option = (period) => {
    const parts = [
      periodText(period),
      criteria.some(isObserved) && counted(linesIn(period), "line"),
      criteria.some(isRated) && counted(marksIn(period), "mark"),
      !hasEnded(calendar, period) && "not ended",
    ];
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
  const initial =
    offered.find((period) => period === query.get("period")) ??
    offered.find((period) => hasEnded(calendar, period) && linesIn(period) + marksIn(period) > 0);
  const options = [["", "Choose…"], ...offered.map(option)];
  const choice = select(options, initial ?? "", { required: true, onChoose: showChosen });
  showChosen();
  return { element: field("Period", choice, hint), read: () => ({ period: choice.value }) };
}
