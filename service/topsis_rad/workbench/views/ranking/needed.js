// What one supplier would need, on one criterion alone, to reach a rank.

import { h } from "../../lib/dom.js";
import { amountBeside, exact, ordinal, scoreAmong } from "../../lib/format.js";
import { isTarget, signOf } from "../../lib/levels.js";
import { methodOf } from "../../lib/methods.js";
import { criterionFinder, gradesOf, nameOf, spanWithUnit, valueWithUnit } from "../../lib/words.js";
import { card } from "../../ui/card.js";
import { field, select } from "../../ui/inputs.js";
import { region } from "../../ui/region.js";
import { table } from "../../ui/table.js";

const TITLE = "What it would take to win";
const MOST_RANKS = 10;

/** The card of needed values. `explain(query, signal)` asks for the supplier's explanation again. */
export function whatItWouldTake(result, evaluation, explain) {
  if (result.rank === 1 || result.target_score === null) return null;
  const method = methodOf(evaluation);
  if (!method.fixedScale) {
    return card(
      TITLE,
      h(
        "p.muted",
        `${method.title} cannot say: a better value would move the scale, and every score with it.`,
      ),
    );
  }
  const { element, show } = region();
  const reachable = Math.min(MOST_RANKS, result.rank ? result.rank - 1 : evaluation.counts.ranked);
  const ranks = Array.from({ length: reachable }, (_, index) => [
    index + 1,
    `${ordinal(index + 1)} place`,
  ]);
  const onChoose = (rank) =>
    show(async (signal) => needs(await explain({ target_rank: rank }, signal), evaluation));
  show(() => needs(result, evaluation));
  const actions = ranks.length > 1 && field("Aim for", select(ranks, 1, { onChoose }));
  return card({ title: TITLE, actions }, element);
}

function needs(result, evaluation) {
  const { criteria, target_rank: rank, target_score: target } = result;
  const score = scoreAmong([result], evaluation.profile);
  const find = criterionFinder(evaluation.criteria);
  const goal = `the score of ${ordinal(rank)} place, ${score(target)}`;
  const enough = criteria.filter((part) => part.value_needed !== null);
  if (enough.length === 0)
    return h(
      "p",
      `No change on one criterion alone would reach ${goal}. It would have to improve on several.`,
    );
  const needed = ({ criterion: key, value_needed: value }) =>
    h("strong", valuesThatSuffice(find(key), value, evaluation.profile.levels[key]));
  const has = ({ criterion: key, value, value_needed: wanted }) =>
    valueWithUnit(find(key), value, amountBeside(value, wanted));
  const columns = [
    { label: "Criterion", kind: "name", cell: (part) => nameOf(find(part.criterion)) },
    { label: "It has", cell: has },
    { label: "It would need", cell: needed },
  ];
  const rest =
    enough.length < criteria.length &&
    " On the other criteria, even the desired level would not be enough.";
  return [
    h("p", `${enough.length > 1 ? "Any one of these" : "This"} alone would match ${goal}.`, rest),
    table("Values needed", columns, enough, { kind: "compact" }),
  ];
}

function valuesThatSuffice(criterion, needed, level) {
  if (!isTarget(criterion)) {
    const sign = signOf(criterion);
    const rounded = roundedToSuffice(criterion, needed, sign);
    const isValid = rounded >= (criterion.min ?? rounded) && rounded <= (criterion.max ?? rounded);
    const shown = isValid
      ? valueWithUnit(criterion, rounded)
      : valueWithUnit(criterion, needed, exact);
    return `${shown} or ${sign < 0 ? "less" : "more"}`;
  }
  // More is not always better here, so the span ends at the far side of the desired range.
  const [sign, farEnd] = needed <= level.desired ? [1, level.upper_desired] : [-1, level.desired];
  const rounded = roundedToSuffice(criterion, needed, sign);
  const nearEnd = sign * rounded <= sign * farEnd ? rounded : needed;
  return spanWithUnit(criterion, Math.min(nearEnd, farEnd), Math.max(nearEnd, farEnd), exact);
}

// Rounds towards better, which is up for a sign of 1, since the nearest number could fall short.
function roundedToSuffice(criterion, needed, sign) {
  const grades = gradesOf(criterion)
    .map(([, grade]) => grade)
    .filter((grade) => sign * grade >= sign * needed);
  if (grades.length > 0) return grades.at(sign > 0 ? 0 : -1);
  const nearest = Number(needed.toPrecision(4));
  if (sign * nearest >= sign * needed) return nearest;
  const step = 10 ** (Math.floor(Math.log10(Math.abs(needed))) - 3);
  return Number((nearest + sign * step).toPrecision(4));
}
