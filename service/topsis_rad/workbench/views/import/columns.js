// The file's columns, each with the role that it was given and the means to correct it.

import { h } from "../../lib/dom.js";
import { count, listed } from "../../lib/format.js";
import { LEVEL_LABELS } from "../../lib/levels.js";
import {
  AGGREGATES,
  aggregateText,
  isFormed,
  isObserved,
  LINE_AGGREGATES,
} from "../../lib/sources.js";
import { DIRECTIONS, nameOf, placeOf, wordFor } from "../../lib/words.js";
import { field, numberInput, select, textInput, textOf } from "../../ui/inputs.js";
import { table, twoLines } from "../../ui/table.js";

const CRITERION = "criterion:";
const LINE_ROLES = [
  ["date", "Date"],
  ["reference", "Line's reference"],
  ["quantity", "Quantity"],
];
const GIVEN_BY_FILES = {
  weight: "Weight",
  ...LEVEL_LABELS,
  min: "Lowest value",
  max: "Highest value",
};

/** The table of columns. `problem` is the one that is imported into, if any. */
export function columnsTable({ columns, groups = [] }, choices, problem) {
  const title = (column) => {
    const { header, letter, unit } = column;
    const about = [`Column ${letter}`, unit, !problem && placeOf(column, { groups })];
    return twoLines(header || "No header", about.filter(Boolean).join(" · "));
  };
  const samples = ({ samples: cells, missing }) =>
    twoLines(cells.slice(0, 3).join(" · "), missing > 0 && `${count(missing)} with no value`);
  return table(
    "The file's columns",
    [
      { label: "Column", kind: "name", cell: title },
      { label: "First values", kind: "samples", cell: samples },
      { label: "Role", kind: "choice", cell: (column) => roleChoice(column, choices, problem) },
      { label: "Settings", kind: "choice", cell: (column) => settings(column, choices, problem) },
    ],
    columns,
    { kind: "blocks" },
  );
}

function labelled(what, { header, letter }) {
  return { name: `${what} ${letter}`, "aria-label": `${what} of ${header || `column ${letter}`}` };
}

function roleChoice(column, choices, problem) {
  const ownKey = column.criterion || column.header || `Column ${column.letter}`;
  const criteria = problem
    ? problem.criteria
        .filter((each) => (choices.areLines ? isObserved(each) : !isFormed(each)))
        .map((each) => [CRITERION + each.key, `Criterion: ${nameOf(each)}`])
    : [[CRITERION + ownKey, "Criterion"]];
  const roles = [
    ["key", "Supplier's key"],
    ["name", "Supplier's name"],
    ...(choices.areLines ? LINE_ROLES : []),
    ...criteria,
    ["attribute", "Keep as text"],
    ["ignored", "Leave out"],
  ];
  const onChoose = (value) =>
    value.startsWith(CRITERION)
      ? choices.setRole(column, "criterion", value.slice(CRITERION.length))
      : choices.setRole(column, value);
  // A choice that the API refused stays in sight, so that it can be taken back.
  const { role, criterion } = { ...column, ...choices.of(column) };
  const chosen = role === "criterion" ? CRITERION + (criterion || ownKey) : role;
  return select(roles, chosen, { ...labelled("Role", column), onChoose });
}

function settings(column, choices, problem) {
  if (column.role === "attribute") return filterInput(column, choices);
  if (column.role !== "criterion") return null;
  const chosen = choices.of(column);
  const choice = (what, setting, options, value) =>
    select(options, value, {
      ...labelled(what, column),
      onChoose: (picked) => choices.setForColumn(column, { [setting]: picked }),
    });
  const stored = problem?.criteria.find(({ key }) => key === column.criterion);
  const combination = () => {
    const aggregate = chosen.aggregate ?? column.aggregate;
    if (!choices.areLines)
      return choices.file.aggregate && choice("Combination", "aggregate", AGGREGATES, aggregate);
    return stored
      ? h("span.hint", `A period's value is the ${aggregateText(stored.aggregate)}.`)
      : choice("Combination", "aggregate", LINE_AGGREGATES, aggregate);
  };
  const given = Object.entries(GIVEN_BY_FILES)
    .filter(([setting]) => typeof column[setting] === "number")
    .map(([setting, label]) => `${label.toLowerCase()} ${column[setting]}`);
  return h(
    "div.stack.tight",
    stored
      ? h("span.muted", wordFor(DIRECTIONS, stored.direction))
      : choice("Direction", "direction", DIRECTIONS, chosen.direction ?? column.direction),
    combination(),
    !stored && given.length > 0 && h("span.hint", `The file gives ${listed(given, Infinity)}.`),
    !stored && column.optional && h("span.hint", "The file makes it optional."),
    gradeInputs(column, choices),
  );
}

function filterInput(column, choices) {
  const attributes = { ...labelled("Filter", column), placeholder: "Only the rows with…" };
  const input = textInput(choices.of(column).filter, attributes);
  input.addEventListener("change", () => choices.setForColumn(column, { filter: textOf(input) }));
  return input;
}

function gradeInputs(column, choices) {
  const given = Object.keys(column.grades ?? {}).filter((word) => choices.grades.has(word));
  const words = [...new Set([...given, ...column.labels])].sort();
  const gradeField = (word) => {
    const input = numberInput(choices.grades.get(word), { name: `Grade ${column.letter} ${word}` });
    input.addEventListener(
      "change",
      () => input.read() !== undefined && choices.setGrade(word, input.read()),
    );
    return field(`“${word}” counts as`, input);
  };
  return words.length > 0 && h("div.grades", words.map(gradeField));
}
