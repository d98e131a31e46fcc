// Ranking, By evaluator: whether the winner rests on one person's marks.

import { get } from "../../../api/http.js";
import { evaluationPath } from "../../../api/paths.js";
import { loadSupplierNames } from "../../../api/results.js";
import { h } from "../../../lib/dom.js";
import { exact, listed } from "../../../lib/format.js";
import { same } from "../../../lib/maps.js";
import { card } from "../../../ui/card.js";
import { badge, empty, warnings } from "../../../ui/messages.js";
import { pager, pagesOf } from "../../../ui/pager.js";
import { table, twoLines } from "../../../ui/table.js";

const LEAD =
  "Marks are combined first and scored once. This scores the version again on each evaluator's " +
  "own marks, with the committee's value where they gave none, and then on the others' marks " +
  "and the moderations.";

export async function byEvaluatorView({ evaluation, signal }) {
  if (!evaluation.ratings)
    return empty("This version read no marks", "None of its criteria was marked by a committee.");
  const found = await get(evaluationPath(evaluation, "evaluator-rankings"), {}, { signal });
  const { winners, items } = found;
  const keys = items.flatMap((each) => [...each.winners_alone, ...each.winners_without]);
  const nameByKey = await loadSupplierNames(evaluation, [...winners, ...keys], signal);
  const names = (own) => listed(own.map(nameByKey), 3);
  const first =
    (field) =>
    ({ [field]: own }) => {
      if (own.length === 0) return h("span.muted", "Nobody");
      return [h("bdi", names(own)), " ", !same(own, winners) && badge("warning", "Differs")];
    };
  const weights = new Map(evaluation.ratings.evaluators.map(({ name, weight }) => [name, weight]));
  const name = ({ evaluator }) =>
    twoLines(h("bdi", evaluator), `weight ${exact(weights.get(evaluator))}`);
  const columns = [
    { label: "Evaluator", kind: "name", cell: name },
    { label: "First on their marks alone", cell: first("winners_alone") },
    { label: "First without them", cell: first("winners_without") },
  ];
  return card(
    { title: "Who is first, by evaluator", lead: LEAD },
    h("p.verdict", verdict(found, names)),
    warnings(found.warnings, evaluation),
    pager(pagesOf(items), (page) => table("First by evaluator", columns, page.items)),
  );
}

function verdict({ winners, items }, names) {
  if (winners.length === 0) return h("strong", "Nobody is ranked.");
  const lead = h("strong", `${names(winners)} ${winners.length > 1 ? "are" : "is"} first.`);
  if (items.length < 2) return lead;
  const decisive = items.filter((each) => !same(each.winners_without, winners));
  const whose = listed(decisive.map(({ evaluator }) => evaluator));
  if (decisive.length === 0) return [lead, " That holds whichever evaluator is left out."];
  return [lead, ` That changes without ${decisive.length > 1 ? "any one of " : ""}${whose}.`];
}
