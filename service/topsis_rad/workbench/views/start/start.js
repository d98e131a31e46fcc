// Start: the ways in, and the list of problems.

import { get } from "../../api/http.js";
import { PROBLEMS, problemPath } from "../../api/paths.js";
import { mayEdit } from "../../api/session.js";
import { fill, h } from "../../lib/dom.js";
import { counted, listed, localDay } from "../../lib/format.js";
import { address, go, problemAddress } from "../../lib/router.js";
import { timelineOf } from "../../lib/timeline.js";
import { nameOf, versionOf } from "../../lib/words.js";
import { button, linkButton } from "../../ui/buttons.js";
import { card } from "../../ui/card.js";
import { empty } from "../../ui/messages.js";
import { pager } from "../../ui/pager.js";
import { table, twoLines } from "../../ui/table.js";
import { dropZone } from "../import/drop-zone.js";
import { setFileToImport } from "../import/import.js";
import { openDemo } from "./demo.js";

const NEWEST_READ = 5;
const LEAD =
  "Say what you will not accept and what is good enough. Every supplier is then scored against " +
  "your own standard, so scores stay comparable from one quarter to the next.";

export function startView() {
  const load = (page, signal) => get(PROBLEMS, page, { signal });
  return [
    h("div.welcome", h("h1", "Rank suppliers by what you need"), h("p.muted", LEAD)),
    mayEdit() && waysToStart(),
    card(
      "Problems",
      pager(load, ({ items }) => (items.length > 0 ? problemsTable(items) : noProblems())),
    ),
  ];
}

function waysToStart() {
  const onFile = (file) => {
    setFileToImport(file);
    go(address("import"));
  };
  const way = (title, text, action) =>
    h("section.card.stack", h("div", h("h2", title), h("p.muted", text)), action);
  return h(
    "div.ways-in",
    dropZone(onFile),
    h(
      "div.stack",
      way(
        "No file?",
        "Type in the criteria, then the suppliers.",
        linkButton("Start by hand", address("new")),
      ),
      way(
        "Just looking?",
        "See a year of made-up order lines, scored by quarter.",
        button("Open the demo", openDemo),
      ),
    ),
  );
}

function noProblems() {
  const remedy = mayEdit() ? "Start one above." : "An editor can start one.";
  return empty(
    "No problems yet",
    `A problem is one thing that you buy, with its criteria and suppliers. ${remedy}`,
  );
}

function problemsTable(problems) {
  const title = (problem) =>
    twoLines(h("a", { href: problemAddress(problem, "") }, problem.name), problem.description);
  const criteria = ({ criteria: all }) =>
    twoLines(counted(all.length, "criterion", "criteria"), listed(all.map(nameOf), 4));
  const columns = [
    { label: "Problem", kind: "name", cell: title },
    { label: "Criteria", cell: criteria },
    { label: "Latest version", cell: latestVersion },
  ];
  return table("Problems", columns, problems, { kind: "blocks problems" });
}

function latestVersion(problem) {
  const cell = h("span.muted", "…");
  describeLatest(problem).then(
    (described) => cell.replaceWith(h("span", described)),
    () => fill(cell, "Could not be read"),
  );
  return cell;
}

// The list comes first, since `latest` is a 404 for a problem that has no version in force.
async function describeLatest(problem) {
  const page = await get(problemPath(problem, "evaluations"), { limit: NEWEST_READ });
  if (page.total === 0) return "Not evaluated yet";
  const latest = page.next_cursor
    ? await readLatest(problem)
    : timelineOf(problem, page.items).latest;
  if (!latest) return "No version is in force";
  const ranked = counted(latest.counts.ranked, "supplier");
  return twoLines(versionOf(latest), `${ranked} ranked on ${localDay(latest.created_at)}`);
}

function readLatest(problem) {
  return get(problemPath(problem, "evaluations", "latest")).catch((error) => {
    if (error.code !== "evaluation_not_found") throw error;
  });
}
