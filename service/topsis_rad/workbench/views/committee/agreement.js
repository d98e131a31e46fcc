// Committee, Agreement: how alike the evaluators mark, where they differ most, and what they agreed.

import { withNames } from "../../api/suppliers.js";
import { bar, barAxis } from "../../charts/bars.js";
import { h } from "../../lib/dom.js";
import { criterionFinder, nameOf } from "../../lib/words.js";
import { card } from "../../ui/card.js";
import { addressSwitch } from "../../ui/inputs.js";
import { cellFinder, marksTable } from "../../ui/marks.js";
import { badge } from "../../ui/messages.js";
import { pager, pagesOf } from "../../ui/pager.js";
import { table, twoLines } from "../../ui/table.js";
import { moderationTools } from "./moderating.js";
import { loadSurvey } from "./survey.js";

const MOST_WIDEST = 100;
const ALPHA_LEAD =
  "Krippendorff's alpha, on the evaluators' own marks: 1 is full agreement, and 0 no more than " +
  "chance. With few bids, or bids that are much alike, one mark moves it a lot.";
const WIDEST_LEAD = "The widest first, as a share of each criterion's scale.";
const MODERATIONS_LEAD = "Each agreed mark is scored in place of the evaluators' own.";
// From the highest down. 0.8 and 0.667 are the customary thresholds for alpha.
const VERDICTS = [
  [0.8, "good", "They agree well"],
  [0.667, "plain", "They mostly agree"],
  [Number.MIN_VALUE, "warning", "They agree little"],
  [-Infinity, "bad", "No better than chance"],
];

export async function agreementView(context) {
  const survey = await loadSurvey(context);
  const unmoderated = addressSwitch("Hide those that are moderated", "unmoderated", context.query);
  const { criteria } = await survey.agreement({ limit: 1 }, context.signal);
  const tools = moderationTools(survey, () => {
    widest.reload();
    moderated.reload();
  });
  const widest = cellList(survey, tools, {
    caption: "The widest disagreements",
    none: `No ${unmoderated.value ? "unmoderated " : ""}marks differ.`,
    async places(_, signal) {
      const filters = { limit: MOST_WIDEST, unmoderated: unmoderated.value };
      return (await survey.agreement(filters, signal)).widest;
    },
  });
  const moderated = cellList(survey, tools, {
    caption: "Moderations",
    none: "No mark has been moderated.",
    places: (moderations) => moderations.filter(({ key }) => !survey.exclude.includes(key)),
  });
  return [
    h("div.actions.spaced", survey.periodChoice, survey.leftOut),
    card({ title: "Agreement", lead: ALPHA_LEAD }, alphaTable(survey.problem, criteria)),
    card(
      { title: "The widest disagreements", lead: WIDEST_LEAD, actions: unmoderated.element },
      widest,
    ),
    card({ title: "Moderations", lead: MODERATIONS_LEAD }, moderated),
  ];
}

function alphaTable(problem, rows) {
  const find = criterionFinder(problem.criteria);
  const verdict = ({ alpha }) => {
    if (alpha === null) return h("span.muted", "Too few marks, or all the same");
    const [, tone, words] = VERDICTS.find(([least]) => alpha >= least);
    return badge(tone, words);
  };
  // Cut, not rounded, so that a figure never reaches a threshold that its words do not.
  const figure = ({ alpha }) =>
    alpha === null ? "–" : (Math.floor(alpha * 1000 + 1e-9) / 1000).toFixed(3);
  const columns = [
    { label: "Criterion", kind: "name", cell: ({ criterion }) => nameOf(find(criterion)) },
    { label: "In words", cell: verdict },
    {
      label: barAxis("Agreement, from 0 to 1"),
      kind: "plot",
      cell: ({ alpha }) => alpha !== null && bar(Math.max(alpha, 0), { tone: "soft" }),
    },
    { label: "Alpha", kind: "number", cell: figure },
  ];
  return table("Agreement by criterion", columns, rows, { kind: "bars" });
}

// `places(moderations, signal)` lists { key, criterion }. Marks are read for a page at a time.
function cellList(survey, tools, { caption, none, places }) {
  const find = criterionFinder(survey.problem.criteria);
  const load = async (request, signal) => {
    const moderations = await survey.list("moderations", {}, signal);
    const page = pagesOf(await places(moderations, signal))(request);
    const keys = [...new Set(page.items.map(({ key }) => key))];
    const ratings = await Promise.all(keys.map((key) => survey.list("ratings", { key }, signal)));
    const cellAt = cellFinder(await survey.committee(signal), ratings.flat(), moderations);
    const cells = page.items.map(({ key, criterion }) => cellAt(key, find(criterion)));
    return { ...page, items: await withNames(cells, survey.suppliers) };
  };
  const title = (cell) =>
    twoLines(
      h("a", { href: survey.addressOf("marks", { key: cell.key }) }, h("bdi", nameOf(cell))),
      nameOf(cell.criterion),
    );
  return pager(load, ({ items }) =>
    items.length > 0
      ? marksTable(caption, items, { label: "Bid", title, tools })
      : h("p.muted", none),
  );
}
