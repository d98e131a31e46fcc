// Committee, Marks: all the marks of one bid, as they are now.

import { h } from "../../lib/dom.js";
import { addressWith, go } from "../../lib/router.js";
import { aggregateText, isRated } from "../../lib/sources.js";
import { limitsText, nameOf } from "../../lib/words.js";
import { card } from "../../ui/card.js";
import { addressChoice } from "../../ui/inputs.js";
import { cellFinder, marksTable } from "../../ui/marks.js";
import { empty } from "../../ui/messages.js";
import { region } from "../../ui/region.js";
import { keyFinder, supplierOptions } from "../../ui/suppliers.js";
import { twoLines } from "../../ui/table.js";
import { moderationTools } from "./moderating.js";
import { loadSurvey } from "./survey.js";

const LEAD = "As they are now. A version keeps the marks that it read.";

export async function bidMarksView(context) {
  const { problem, query } = context;
  const survey = await loadSurvey(context);
  const { items, next_cursor: hasMore, find } = survey.suppliers;
  if (items.length === 0) return empty("No bids yet", "They are added under Model, Suppliers.");
  const options = supplierOptions(items);
  const key = query.get("key") || options[0][0];
  const bid = (await find([key])).get(key);
  const choice = hasMore
    ? keyFinder(key, (found) => go(addressWith({ key: found })))
    : addressChoice("Bid", "key", bid ? options : [["", "Choose…"], ...options], query).element;
  return [
    h("div.actions.spaced", survey.periodChoice, choice),
    bid
      ? card({ title: h("bdi", nameOf(bid)), lead: LEAD }, marksOf(bid, problem, survey))
      : empty("No such bid", `None has the key “${key}”. Keys must match exactly.`),
  ];
}

function marksOf({ key, name }, problem, survey) {
  const { element, show } = region();
  const title = ({ criterion }) => {
    const about = [!criterion.grades && limitsText(criterion), aggregateText(criterion.aggregate)];
    return twoLines(nameOf(criterion), about.filter(Boolean).join(", "));
  };
  const draw = () =>
    show(async (signal) => {
      const lists = ["ratings", "moderations"].map((what) => survey.list(what, { key }, signal));
      const cellAt = cellFinder(...(await Promise.all([survey.committee(signal), ...lists])));
      const cells = problem.criteria
        .filter(isRated)
        .map((each) => ({ ...cellAt(key, each), name }));
      const tools = moderationTools(survey, draw);
      return marksTable("The bid's marks", cells, { label: "Criterion", title, tools });
    });
  draw();
  return element;
}
