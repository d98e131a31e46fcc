// What surrounds every view of a problem: its title, the tabs, and the choice of a version.

import { getAll, send } from "../api/http.js";
import { problemPath } from "../api/paths.js";
import { mayEdit } from "../api/session.js";
import { readSuppliersEtag } from "../api/suppliers.js";
import { h } from "../lib/dom.js";
import { address, go, problemAddress } from "../lib/router.js";
import { isRated } from "../lib/sources.js";
import { timelineOf } from "../lib/timeline.js";
import { versionOptions } from "../lib/words.js";
import { button, linkButton } from "../ui/buttons.js";
import { field, select } from "../ui/inputs.js";
import { empty, failure } from "../ui/messages.js";
import { evaluate } from "../views/evaluate.js";
import { noneInForce } from "../views/time/versions.js";
import { linkedViews, SECTIONS } from "./sections.js";

/**
 * Loads a problem, and draws one of its views inside the frame.
 * The view is given { problem, etag, profiles, versions, timeline, periods, evaluation, query,
 * signal }, and `suppliersEtag`, which a view sets anew whenever it shows today's suppliers.
 * The evaluation is the one in the address, or else the latest in force, if any is.
 */
export async function problemFrame(id, view, { query, signal }) {
  const [{ body: problem, etag }, profiles, versions, suppliersEtag] = await Promise.all([
    send("GET", problemPath({ id }), { signal }),
    getAll(problemPath({ id }, "profiles"), {}, { signal }),
    getAll(problemPath({ id }, "evaluations"), {}, { signal }),
    mayEdit() ? readSuppliersEtag({ id }, signal) : undefined,
  ]);
  const periods = problem.calendar
    ? await getAll(problemPath({ id }, "periods"), {}, { signal })
    : [];
  const timeline = timelineOf(problem, versions);
  const evaluation = query.has("version")
    ? versions.find(({ version }) => String(version) === query.get("version"))
    : timeline.latest;
  const loaded = { problem, etag, profiles, versions, timeline, periods, suppliersEtag };
  const context = { ...loaded, evaluation, query, signal };
  const content = await drawView(view, context);
  document.title = `${view.title} · ${problem.name} · topsis-rad`;
  return [head(view, context), h("div.page.content.stack", toolbar(view, context), content)];
}

async function drawView(view, context) {
  const { problem, versions, evaluation, query, signal } = context;
  if (view.needsCalendar && !problem.calendar) return noCalendar(problem);
  if (view.needsCommittee && !problem.criteria.some(isRated)) return noCommittee(problem);
  if (view.needsVersions && versions.length === 0) return notEvaluated(context);
  if (view.needsVersions && !evaluation) {
    const all = linkButton("See all versions", problemAddress(problem, "time/versions"));
    if (query.has("version"))
      return empty("No such version", `This problem has no version ${query.get("version")}.`, all);
    if (view.isOfOneVersion) return noneInForce(all);
  }
  try {
    return await view.draw(context);
  } catch (error) {
    if (signal.aborted || ![404, 409, 422].includes(error.status)) throw error;
    return failure(error);
  }
}

function noCalendar(problem) {
  return empty(
    "This problem has no calendar",
    "With one, it is evaluated period by period, and can take dated order lines.",
    linkButton("See the criteria", problemAddress(problem, "model/criteria")),
  );
}

function noCommittee(problem) {
  return empty(
    "This problem has no committee",
    "It has one once a criterion takes its values from marks.",
    linkButton("See the criteria", problemAddress(problem, "model/criteria")),
  );
}

function notEvaluated(context) {
  const { problem, periods } = context;
  return empty(
    "Nothing has been evaluated yet",
    "An evaluation ranks the suppliers on the levels you have set, and is kept as a version.",
    linkButton("See the levels", problemAddress(problem, "model/levels")),
    periods.length > 0
      ? linkButton("See the periods", problemAddress(problem, "time/periods"), "primary")
      : mayEdit() && button("Evaluate now", () => evaluate(context), { kind: "primary" }),
  );
}

function head(view, context) {
  const { problem } = context;
  const tab = (section) => {
    const [first] = linkedViews(section, context);
    return first && link(section.title, first, section === view.section, context);
  };
  return h(
    "header.problem-head",
    h(
      "div.page",
      h("a.back", { href: address("") }, "← All problems"),
      h(
        "div.title-row",
        h("div", h("h1", problem.name), problem.description && h("p.muted", problem.description)),
        mayEdit() &&
          h(
            "div.actions",
            button("Evaluate…", () => evaluate(context), { kind: "primary" }),
          ),
      ),
      h("nav.tabs", { "aria-label": "Sections" }, SECTIONS.map(tab)),
    ),
  );
}

function toolbar(view, context) {
  const { section } = view;
  const views = linkedViews(section, context);
  if (context.versions.length === 0 && views.every(({ needsVersions }) => needsVersions))
    return null;
  const pill = (other) =>
    link(other.title, other, other.name === (view.under ?? view.name), context);
  return h(
    "div.toolbar",
    h("nav.pills", { "aria-label": section.title }, views.map(pill)),
    view.isOfOneVersion && context.evaluation && versionChoice(view, context),
  );
}

function link(label, view, isCurrent, { problem, query }) {
  const kept = (view.keeps ?? []).map((name) => [name, query.getAll(name)]);
  const href = problemAddress(problem, view.path, Object.fromEntries(kept));
  return h("a", { href, "aria-current": isCurrent && "page" }, label);
}

function versionChoice(view, { problem, versions, evaluation, query }) {
  const options = versionOptions(versions);
  const onChoose = (version) =>
    go(problemAddress(problem, view.path, { version, key: query.get("key") }));
  return field("Showing", select(options, evaluation.version, { name: "version", onChoose }));
}
