// How the service reads a file, asked again whenever the user corrects something.

import { post } from "../../api/http.js";
import { h } from "../../lib/dom.js";
import { count, counted } from "../../lib/format.js";
import { bareValue } from "../../lib/words.js";
import { card } from "../../ui/card.js";
import { region } from "../../ui/region.js";
import { supplierName } from "../../ui/suppliers.js";
import { table } from "../../ui/table.js";
import { Choices } from "./choices.js";
import { columnsTable } from "./columns.js";
import { groupsCard } from "./groups.js";
import { FIRST_CALENDAR, firstLines, holdsLines, lineSettings } from "./lines.js";
import { importMessages } from "./messages.js";
import { readingSettings } from "./reading.js";

const REFUSED_FILE = [400, 413, 415, 422];
const COLUMNS_LEAD =
  "Criteria are scored. The key tells the suppliers apart, now and in later files.";
const ON_LINES =
  " The date puts a line in its period. A reference lets a later file correct that line, and two " +
  "columns can make one, such as an order and its line number.";

/**
 * Gives { element, options() }. `onReading` is told whether the file is ready to import.
 * With `observations`, the file holds order lines for the problem.
 */
export function livePreview(file, problem, { actions, onReading, observations }) {
  const { element, show } = region();
  const choices = new Choices(read, observations);
  const typingEnds = watchTyping(element);
  let preview = null;

  function read({ isFirst = false } = {}) {
    return show(async (signal) => {
      try {
        // Only the first reading guesses. After that, what the rows are is the user's choice.
        if (isFirst && !problem && (await holdsLines(file, signal)))
          choices.file.calendar = FIRST_CALENDAR;
        const query = { ...choices.options(), problem_id: problem?.id, observations };
        const found = await post("v1/imports/preview", file, { query, signal });
        await typingEnds();
        signal.throwIfAborted();
        preview = found;
        return draw(preview);
      } catch (error) {
        if (signal.aborted || !REFUSED_FILE.includes(error.status)) throw error;
        // The columns of the last preview stay, since one of their controls may be the cause.
        return draw({
          ready: false,
          errors: [{ detail: error.message }],
          warnings: [],
          isTable: error.status !== 415,
        });
      }
    });
  }

  function draw({ ready, errors, warnings, isTable = true }) {
    onReading(ready);
    const open = Boolean(element.querySelector("details")?.open) || !ready;
    return [
      card(
        { title: file.name, lead: ready && summary(preview, choices), actions },
        isTable && lineSettings(preview, choices, problem),
        importMessages("error", errors, choices),
        importMessages("warning", warnings, choices),
        isTable &&
          h(
            "details",
            { open },
            h("summary", "How the file is read"),
            readingSettings(preview, choices),
          ),
      ),
      preview?.columns.length > 0 &&
        card(
          { title: "Columns", lead: [COLUMNS_LEAD, choices.areLines && ON_LINES] },
          columnsTable(preview, choices, problem),
        ),
      preview?.groups?.length > 0 && groupsCard(preview, choices, ready),
      ready && (choices.areLines ? firstLines : firstRows)(preview),
    ];
  }

  onReading(false);
  read({ isFirst: true });
  return { element, options: () => choices.options() };
}

// Gives a function to await until the user has left a text box, since a redraw would wipe it.
function watchTyping(element) {
  let typing = null;
  element.addEventListener("input", ({ target }) => {
    if (target.type !== "text" || typing) return;
    typing = new Promise((resolve) => {
      for (const type of ["change", "blur"]) target.addEventListener(type, resolve, { once: true });
    }).then(() => {
      typing = null;
    });
  });
  return () => typing;
}

function criterionColumns({ columns }) {
  return columns.filter(({ role }) => role === "criterion");
}

function summary(preview, { areLines }) {
  const lines = areLines
    ? `${counted(preview.row_count, "line")} in ${counted(preview.periods.length, "period")}, `
    : "";
  const criteria = counted(criterionColumns(preview).length, "criterion", "criteria");
  return `${lines}${counted(preview.alternative_count, "supplier")} and ${criteria}. Nothing is stored yet.`;
}

function firstRows(preview) {
  const { rows, alternative_count: total } = preview;
  const valueColumn = (column) => ({
    label: column.header || column.criterion,
    kind: "number",
    cell: ({ values: { [column.criterion]: value } }) =>
      h(value === null ? "span.absent" : "span", bareValue(column, value)),
  });
  const columns = [
    { label: "Row", kind: "rank", cell: ({ row }) => count(row) },
    { label: "Supplier", kind: "name", cell: (row) => supplierName(row) },
    ...criterionColumns(preview).map(valueColumn),
  ];
  const lead = rows.length < total && `The first ${count(rows.length)} of ${count(total)}.`;
  return card(
    { title: "As it will be stored", lead },
    table("The suppliers as read", columns, rows),
  );
}
