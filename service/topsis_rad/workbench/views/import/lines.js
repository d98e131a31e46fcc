// What is asked and shown of a file whose rows are dated order lines.

import { post } from "../../api/http.js";
import { h } from "../../lib/dom.js";
import { count, counted } from "../../lib/format.js";
import { CALENDARS, periodText } from "../../lib/periods.js";
import { LINE_AGGREGATES } from "../../lib/sources.js";
import { card } from "../../ui/card.js";
import { field, select } from "../../ui/inputs.js";
import { linesTable } from "../../ui/order-lines.js";
import { supplierName } from "../../ui/suppliers.js";
import { fileChoice } from "./reading.js";

export const FIRST_CALENDAR = "month";
const DATE_ORDERS = [
  ["dmy", "Day first: 31/03/2026"],
  ["mdy", "Month first: 03/31/2026"],
  ["ymd", "Year first: 26/03/31"],
];
const MOST_PERIODS = 24;

/** Whether a file, read as order lines, has dates and several rows for a supplier on average. */
export async function holdsLines(file, signal) {
  const query = { calendar: FIRST_CALENDAR, limit: 1 };
  try {
    const found = await post("v1/imports/preview", file, { query, signal });
    const hasDates = found.columns.some(({ role }) => role === "date");
    return (
      hasDates && found.alternative_count > 0 && found.row_count >= 2 * found.alternative_count
    );
  } catch (error) {
    if (error.status !== 422) throw error;
    return false;
  }
}

/** The choices that make a new problem's file one of order lines, and say how those are read. */
export function lineSettings(preview, choices, problem) {
  const kinds = CALENDARS.map(([code, word]) => [
    code,
    `Order lines, scored ${word.toLowerCase()}`,
  ]);
  const order = preview?.date_order && !choices.file.date_order ? ` (${firstPart(preview)})` : "";
  return h(
    "div.fields.two",
    !problem && fileChoice(choices, "The rows are", "calendar", kinds, "Suppliers"),
    choices.areLines && [
      preview?.columns.length > 0 && dateColumnChoice(preview, choices),
      fileChoice(choices, "Dates are written", "date_order", DATE_ORDERS, `Detect${order}`),
      !problem &&
        fileChoice(
          choices,
          "Lines are combined as",
          "aggregate",
          LINE_AGGREGATES,
          "Not chosen (average)",
        ),
    ],
  );
}

// Of several columns of dates the preview takes the first, which must not pass for an answer.
function dateColumnChoice({ columns, errors }, choices) {
  const isAsked = errors.some(({ option }) => option === "date_column");
  const dated = !isAsked && columns.find(({ role }) => role === "date");
  const options = columns.map(({ letter, header }) => [letter, header || `Column ${letter}`]);
  const onChoose = (letter) => letter && choices.setRole({ letter }, "date");
  const all = dated ? options : [["", "Choose…"], ...options];
  return field("Date of a line", select(all, dated?.letter, { name: "date_column", onChoose }));
}

function firstPart({ date_order: order }) {
  return { dmy: "day first", mdy: "month first", ymd: "year first" }[order];
}

/** The card of a file that is ready: the periods that it touches, and its first lines. */
export function firstLines({ rows, row_count: total, periods, columns }) {
  const criteria = columns
    .filter(({ role }) => role === "criterion")
    .map(({ criterion, header, grades }) => ({ key: criterion, name: header, grades }));
  const before = [
    { label: "Row", kind: "rank", cell: ({ row }) => count(row) },
    { label: "Supplier", kind: "name", cell: (row) => supplierName(row) },
  ];
  const texts = periods.map(
    (each) => `${periodText(each.period)}: ${counted(each.line_count, "line")}`,
  );
  // The ends stay, since a mistyped year shows there.
  if (texts.length > MOST_PERIODS) texts.splice(MOST_PERIODS / 2, texts.length - MOST_PERIODS, "…");
  const lead = rows.length < total && `The first ${count(rows.length)} of ${count(total)}.`;
  return card(
    { title: "As it will be stored", lead },
    h("p.hint", texts.join(" · ")),
    linesTable("The lines as read", rows, criteria, before),
  );
}
