// Levels drawn from today's values, as a start for the user to correct.

import { get } from "../../../api/http.js";
import { problemPath } from "../../../api/paths.js";
import { h } from "../../../lib/dom.js";
import { count, counted } from "../../../lib/format.js";
import { isObserved, isRated } from "../../../lib/sources.js";
import { criterionFinder, levelText, nameOf } from "../../../lib/words.js";
import { formDialog } from "../../../ui/form.js";
import { field, select } from "../../../ui/inputs.js";
import { warnings } from "../../../ui/messages.js";
import { region } from "../../../ui/region.js";
import { table } from "../../../ui/table.js";

const LEAD =
  "These come from the suppliers that you have today. Correct them to what you really need: once " +
  "saved, they stay as they are, whoever joins or leaves.";
const ON_LINES = " Values from order lines are those of the last ended period that has any.";
const ON_MARKS = " Marked criteria go by the marks that are in so far.";
const VETO_PERCENTILES = [
  [0, "At the worst value"],
  [10, "Shuts out the worst 10%"],
  [25, "Shuts out the worst 25%"],
];
const DESIRED_PERCENTILES = [
  [100, "At the best value"],
  [90, "Reached by the best 10%"],
  [75, "Reached by the best 25%"],
  [50, "Reached by the better half"],
];

/** Resolves to levels by key, unless the user cancels. */
export function askForLevels(problem) {
  const { element, show } = region();
  const draw = () => show(async (signal) => effects(problem, await suggest(signal)));
  const veto = select(VETO_PERCENTILES, 0, { onChoose: draw });
  const desired = select(DESIRED_PERCENTILES, 90, { onChoose: draw });
  const suggest = (signal) => {
    const query = { veto_percentile: veto.value, desired_percentile: desired.value };
    return get(problemPath(problem, "suggested-levels"), query, { signal });
  };
  draw();
  const choices = h(
    "div.fields.two",
    field("Each veto level", veto),
    field("Each desired level", desired),
  );
  const onSubmit = async () => (await suggest()).levels;
  const content = [
    h(
      "p.muted",
      LEAD,
      problem.criteria.some(isObserved) && ON_LINES,
      problem.criteria.some(isRated) && ON_MARKS,
    ),
    choices,
    element,
  ];
  return formDialog("Suggested levels", {
    content,
    submit: "Use these levels",
    onSubmit,
    wide: true,
  });
}

function effects(problem, suggested) {
  const find = criterionFinder(problem.criteria);
  const level =
    (which) =>
    ({ criterion: key }) =>
      levelText(find(key), suggested.levels[key] ?? {}, which);
  const columns = [
    { label: "Criterion", kind: "name", cell: ({ criterion }) => nameOf(find(criterion)) },
    { label: "Veto", kind: "number", cell: level("veto") },
    { label: "Desired", kind: "number", cell: level("desired") },
    { label: "Out", kind: "number", cell: ({ vetoed }) => count(vetoed) },
  ];
  return [
    table("Suggested levels", columns, suggested.criteria),
    h(
      "p",
      `Together they would veto ${count(suggested.vetoed)} of ${counted(suggested.alternative_count, "supplier")}.`,
    ),
    warnings(suggested.warnings, problem),
  ];
}
