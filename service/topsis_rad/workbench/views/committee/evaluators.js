// Committee, Evaluators: who marks, and how far each has got.

import { mayEdit } from "../../api/session.js";
import { bar, barAxis, PERCENT_AXIS } from "../../charts/bars.js";
import { h } from "../../lib/dom.js";
import { count, counted, exact, listed } from "../../lib/format.js";
import { button } from "../../ui/buttons.js";
import { card } from "../../ui/card.js";
import { badge, empty, notice } from "../../ui/messages.js";
import { pager, pagesOf } from "../../ui/pager.js";
import { table, twoLines } from "../../ui/table.js";
import { addEvaluators, editEvaluator, setActive } from "./evaluator-dialog.js";
import { showKeyCommand } from "./key-command.js";
import { downloadWorkbook, uploadMarks } from "./mark-files.js";
import { loadSurvey } from "./survey.js";

const LEAD =
  "Each marks every bid: on their own page with a key, in a workbook, or through you. With a " +
  "key they see no price and nobody else's marks.";
const NO_PROGRESS = { rated: 0, abstained: 0, outstanding: 0 };

export async function evaluatorsView(context) {
  const survey = await loadSurvey(context);
  const { problem, evaluators } = survey;
  const add = mayEdit() && button("Add an evaluator", () => addEvaluators(problem));
  if (evaluators.length === 0)
    return empty("No evaluators yet", "They are the people who mark the bids.", add);
  const { progress } = await survey.agreement({ limit: 1 }, context.signal);
  const byName = new Map(progress.map((each) => [each.evaluator, each]));
  const rows = evaluators.map((each) => ({ ...NO_PROGRESS, ...byName.get(each.name), ...each }));
  const actions = [mayEdit() && button("Upload marks…", () => uploadMarks(survey)), add];
  return [
    h("div.actions.spaced", survey.periodChoice, survey.leftOut),
    summary(rows, survey),
    card(
      { title: "Evaluators", lead: LEAD, actions },
      pager(pagesOf(rows), ({ items }) => evaluatorsTable(survey, items)),
    ),
  ];
}

function summary(rows, { addressOf }) {
  const owing = rows.filter(({ outstanding }) => outstanding > 0);
  const total = owing.reduce((sum, { outstanding }) => sum + outstanding, 0);
  if (total > 0) {
    const title = h("strong", `${counted(total, "mark is", "marks are")} outstanding,`);
    return notice("warning", title, ` from ${listed(owing.map(({ name }) => name))}.`);
  }
  if (rows.every(({ rated }) => rated === 0)) return notice("info", "No marks have been given.");
  const next = h("a", { href: addressOf("agreement") }, "See where they disagree");
  return notice("info", h("strong", "No marks are outstanding."), " ", next);
}

function evaluatorsTable(survey, rows) {
  const name = ({ name: own, weight, active }) =>
    twoLines([h("bdi", own), " ", !active && badge("plain", "Closed")], `weight ${exact(weight)}`);
  const plot = ({ rated, outstanding, active }) =>
    bar(rated / (rated + outstanding || 1), { tone: active ? "main" : "quiet" });
  const marks = ({ rated, abstained, outstanding }) =>
    twoLines(
      outstanding > 0 ? h("strong", `${count(outstanding)} outstanding`) : "None outstanding",
      `${count(rated - abstained)} given${abstained > 0 ? `, ${counted(abstained, "abstention")}` : ""}`,
    );
  const columns = [
    { label: "Evaluator", kind: "name", cell: name },
    { label: barAxis("Progress", PERCENT_AXIS), kind: "plot short", cell: plot },
    { label: "Marks", kind: "unbroken", cell: marks },
    { label: h("span.unseen", "Actions"), kind: "tools", cell: (row) => tools(survey, row) },
  ];
  return table("Evaluators", columns, rows, { kind: "blocks of-evaluators" });
}

function tools(survey, evaluator) {
  const { problem } = survey;
  const { name, active } = evaluator;
  const tool = (label, action) =>
    button(label, action, { kind: "link", "aria-label": `${label.replace("…", "")}: ${name}` });
  const workbook = tool("Workbook", () => downloadWorkbook(survey, name));
  if (!mayEdit()) return workbook;
  const href = survey.addressOf("marking", { evaluator: name });
  return h(
    "div.tool-grid",
    h("a.tool", { href, "aria-label": `Enter marks: ${name}` }, "Enter marks"),
    workbook,
    tool("Upload…", () => uploadMarks(survey, name)),
    tool("Key…", () => showKeyCommand(problem, name)),
    tool("Edit…", () => editEvaluator(problem, evaluator)),
    tool(active ? "Close…" : "Reopen", () => setActive(problem, evaluator, !active)),
  );
}
