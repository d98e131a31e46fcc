// A committee's marks and moderations as a table, wherever they are listed.

import { h } from "../lib/dom.js";
import { exact, localDay } from "../lib/format.js";
import { bareValue } from "../lib/words.js";
import { badge } from "./messages.js";
import { table } from "./table.js";

/** One mark as its grade or its number. It can be a grade even where an average is not. */
export function markText({ grades }, value) {
  return value === null ? "Abstains" : bareValue({ grades }, value, exact);
}

/**
 * Gives a function from a bid's key and a criterion to their cell: { key, criterion, marks,
 * moderation }. `marks` has { evaluator, rating } for each of the evaluators.
 */
export function cellFinder(evaluators, ratings, moderations) {
  const placeOf = ({ key, criterion }) => JSON.stringify([key, criterion]);
  const [given, agreed] = [ratings, moderations].map((each) => Map.groupBy(each, placeOf));
  return (key, criterion) => {
    const place = placeOf({ key, criterion: criterion.key });
    const ratingOf = ({ name }) => given.get(place)?.find(({ evaluator }) => evaluator === name);
    const marks = evaluators.map((evaluator) => ({ evaluator, rating: ratingOf(evaluator) }));
    return { key, criterion, marks, moderation: agreed.get(place)?.[0] };
  };
}

/** Each evaluator's mark and comment in a cell. */
export function marksList({ criterion, marks }) {
  const line = ({ evaluator, rating }) =>
    h(
      "li",
      h("bdi", evaluator.name),
      typeof rating?.value === "number"
        ? h("strong", markText(criterion, rating.value))
        : h("span.absent", rating ? markText(criterion, null) : "No mark"),
      h("span.comment", rating?.comment && h("q", rating.comment)),
    );
  return marks.length > 0 ? h("ul.given-marks", marks.map(line)) : h("span.muted", "No marks");
}

/** `title(cell)` heads each row, and `tools(cell)` ends it. */
export function marksTable(caption, cells, { label, title, tools }) {
  const columns = [
    { label, kind: "name", cell: title },
    { label: "Marks and comments", kind: "given", cell: marksList },
    cells.some(({ moderation }) => moderation) && {
      label: "Agreed mark",
      kind: "agreed",
      cell: agreedMark,
    },
    tools && { label: h("span.unseen", "Actions"), kind: "tools", cell: tools },
  ];
  return table(caption, columns, cells, { kind: "blocks of-marks" });
}

function agreedMark({ criterion, moderation }) {
  if (!moderation) return null;
  const { value, reason, created_at: createdAt, created_by: by } = moderation;
  return [
    badge("good", `Moderated to ${markText(criterion, value)}`),
    h("span.comment", h("q", reason)),
    h("span.second", localDay(createdAt), by && `, by ${by}`),
    moderation.marked_since && badge("warning", "A mark came after it"),
  ];
}
