// What surrounds every view of a problem: its title, the tabs, and the choice of a version.

import { getAll, send } from "../api/http.js";
import { problemPath } from "../api/paths.js";
import { mayEdit } from "../api/session.js";
import { readSuppliersEtag } from "../api/suppliers.js";
import { h } from "../lib/dom.js";
import { address, go, problemAddress } from "../lib/router.js";
import { versionOf } from "../lib/words.js";
import { button, linkButton } from "../ui/buttons.js";
import { field, select } from "../ui/inputs.js";
import { empty, failure } from "../ui/messages.js";
import { evaluate } from "../views/evaluate.js";
import { SECTIONS } from "./sections.js";

/**
 * Loads a problem, and draws one of its views inside the frame.
 * The view is given { problem, etag, profiles, versions, evaluation, query, signal }, and
 * `suppliersEtag`, which a view sets anew whenever it shows today's suppliers.
 */
export async function problemFrame(id, view, { query, signal }) {
  const [{ body: problem, etag }, profiles, versions, suppliersEtag] = await Promise.all([
    send("GET", problemPath({ id }), { signal }),
    getAll(problemPath({ id }, "profiles"), {}, { signal }),
    getAll(problemPath({ id }, "evaluations"), {}, { signal }),
    mayEdit() ? readSuppliersEtag({ id }, signal) : undefined,
  ]);
  const evaluation = chosenVersion(versions, query.get("version"));
  const context = { problem, etag, profiles, versions, evaluation, query, signal, suppliersEtag };
  const content = await drawView(view, context);
  document.title = `${view.title} · ${problem.name} · topsis-rad`;
  return [head(view, context), h("div.page.content.stack", toolbar(view, context), content)];
}

// By default the newest that is not a restatement, so that old data never poses as new.
function chosenVersion(versions, wanted) {
  return versions.find(({ version, restates }) =>
    wanted === null ? restates === null : String(version) === wanted,
  );
}

async function drawView(view, context) {
  const { problem, versions, evaluation, query, signal } = context;
  if (view.section.needsVersions && versions.length === 0) return notEvaluated(context);
  if (view.section.needsVersions && !evaluation) {
    const all = linkButton("See all versions", problemAddress(problem, "time/versions"));
    return empty("No such version", `This problem has no version ${query.get("version")}.`, all);
  }
  try {
    return await view.draw(context);
  } catch (error) {
    if (signal.aborted || ![404, 409, 422].includes(error.status)) throw error;
    return failure(error);
  }
}

function notEvaluated(context) {
  return empty(
    "Nothing has been evaluated yet",
    "An evaluation ranks the suppliers on the levels you have set, and is kept as a version.",
    linkButton("See the levels", problemAddress(context.problem, "model/levels")),
    mayEdit() && button("Evaluate now", () => evaluate(context), { kind: "primary" }),
  );
}

function head(view, context) {
  const { problem } = context;
  const tab = (section) => link(section.title, section.views[0], section === view.section, context);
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
  if (section.needsVersions && context.versions.length === 0) return null;
  const pill = (other) =>
    link(other.title, other, other.name === (view.under ?? view.name), context);
  const pills = section.views.filter(({ under }) => !under).map(pill);
  return h(
    "div.toolbar",
    h("nav.pills", { "aria-label": section.title }, pills),
    section.isOfOneVersion && context.evaluation && versionChoice(view, context),
  );
}

function link(label, view, isCurrent, { problem, query }) {
  const version = view.section.isOfOneVersion ? query.get("version") : null;
  const href = problemAddress(problem, view.path, { version });
  return h("a", { href, "aria-current": isCurrent && "page" }, label);
}

function versionChoice(view, { problem, versions, evaluation, query }) {
  const options = versions.map((each) => [each.version, versionOf(each)]);
  const onChoose = (version) =>
    go(problemAddress(problem, view.path, { version, key: query.get("key") }));
  return field("Showing", select(options, evaluation.version, { name: "version", onChoose }));
}
