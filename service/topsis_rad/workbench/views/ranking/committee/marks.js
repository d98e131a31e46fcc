// The marks and moderations behind one supplier's values, as the version read them.

import { getAll } from "../../../api/http.js";
import { evaluationPath } from "../../../api/paths.js";
import { counted } from "../../../lib/format.js";
import { aggregateText } from "../../../lib/sources.js";
import { criterionFinder, nameOf, valueWithUnit } from "../../../lib/words.js";
import { card } from "../../../ui/card.js";
import { cellFinder, marksTable } from "../../../ui/marks.js";
import { loadOnce } from "../../../ui/region.js";
import { twoLines } from "../../../ui/table.js";

const LEAD = "As this version read them, whatever has been changed since.";

/** How a value of an explanation came from marks, such as "3 marks, average". */
export function marksText({ aggregate, min_count: least }, { count, is_moderated: isModerated }) {
  if (isModerated) return "agreed in moderation";
  if (count === 0) return "no marks";
  return `${counted(count, "mark")}, ${count < least ? `and it needs ${least}` : aggregateText(aggregate)}`;
}

/** The card for an explanation, or null if the version read no marks. */
export function marksBehind(result, evaluation) {
  if (!evaluation.ratings) return null;
  const { criteria, evaluators } = evaluation.ratings;
  const { key } = result;
  const parts = new Map(result.criteria.map((part) => [part.criterion, part]));
  const title = ({ criterion }) => {
    const part = parts.get(criterion.key);
    const value = valueWithUnit(criterion, part.value);
    return twoLines(nameOf(criterion), `${value} · ${marksText(criterion, part)}`);
  };
  const list = loadOnce(async (signal) => {
    const read = (what) => getAll(evaluationPath(evaluation, what), { key }, { signal });
    const cellAt = cellFinder(
      evaluators,
      ...(await Promise.all(["ratings", "moderations"].map(read))),
    );
    const cells = criteria
      .map(criterionFinder(evaluation.criteria))
      .map((each) => cellAt(key, each));
    return marksTable("Its marks", cells, { label: "Criterion", title });
  });
  return card({ title: "Its marks", lead: [LEAD, weightsText(evaluators)] }, list);
}

function weightsText(evaluators) {
  const isEven = evaluators.every(({ weight }) => weight === evaluators[0].weight);
  const weights = evaluators.map(({ name, weight }) => `${name} ${weight}`);
  return !isEven && ` Averages go by the evaluators' weights: ${weights.join(", ")}.`;
}
