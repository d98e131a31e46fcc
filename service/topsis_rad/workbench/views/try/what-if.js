// Try, What if: sliders that rank again as they move, beside the stored ranking.

import { post } from "../../api/http.js";
import { evaluationPath, problemPath } from "../../api/paths.js";
import { mayEdit } from "../../api/session.js";
import { fill, h } from "../../lib/dom.js";
import { count, listed, scoreAmong } from "../../lib/format.js";
import { methodOf } from "../../lib/methods.js";
import { currentPlace, go, problemAddress, remember } from "../../lib/router.js";
import { nameOf } from "../../lib/words.js";
import { button } from "../../ui/buttons.js";
import { card } from "../../ui/card.js";
import { checkFields, formDialog, submitButton } from "../../ui/form.js";
import { field, textInput } from "../../ui/inputs.js";
import { toast, warnings } from "../../ui/messages.js";
import { pager } from "../../ui/pager.js";
import { evaluate } from "../evaluate.js";
import { sideBySide } from "../side-by-side.js";
import { dials } from "./dials.js";
import { Trial } from "./trial.js";

const LEAST_GAP_MILLISECONDS = 120;
const MOST_GAP_MILLISECONDS = 600;

export function whatIfView(context) {
  const { evaluation, query } = context;
  const { path } = currentPlace();
  const trial = new Trial(evaluation, query);
  const [verdict, floating] = [
    h("p.verdict", { role: "status" }),
    h("p.live-leader", { "aria-hidden": "true" }),
  ];
  const rankings = {
    base: { title: "Stored", model: evaluation },
    target: { title: "With your changes", model: evaluation },
  };
  let [gap, isDue] = [LEAST_GAP_MILLISECONDS, false];
  const announce = (content) => {
    fill(verdict, content);
    fill(floating, verdict.textContent || null);
  };
  const load = async (page, signal) => {
    const began = performance.now();
    const found = await post(evaluationPath(evaluation, "what-if"), trial.request(), {
      query: page,
      signal,
    }).catch((error) => {
      // The last winner is not that of these settings.
      if (!signal.aborted) announce(null);
      throw error;
    });
    signal.throwIfAborted();
    gap = Math.max(
      LEAST_GAP_MILLISECONDS,
      Math.min(1.5 * (performance.now() - began), MOST_GAP_MILLISECONDS),
    );
    if (!page.cursor) announce(whoLeads(found, trial, evaluation));
    return found;
  };
  const ranking = pager(load, (page) => [
    warnings(page.warnings, evaluation),
    page.total > 0 && sideBySide(page, rankings),
  ]);
  // A drag makes a request now and then, at a pace that the service has kept up with.
  const rankSoon = () => {
    if (isDue) return;
    isDue = true;
    setTimeout(() => {
      isDue = false;
      if (currentPlace().path !== path || !ranking.isConnected) return;
      remember({ version: evaluation.version, ...trial.parameters() });
      ranking.restart();
    }, gap);
  };
  const sliders = dials(trial, rankSoon);
  const reset = () => {
    trial.reset();
    sliders.showTrial();
    rankSoon();
  };
  const keep = () => checkFields(sliders) && saveProfile(context, trial);
  const save = mayEdit() && trial.hasLevels && button("Save as a profile…", keep);
  const lead = trial.hasLevels
    ? "Nothing is stored."
    : `Nothing is stored. ${methodOf(evaluation).title} has no levels to move.`;
  return h(
    "div.bench",
    h(
      "div.stack",
      card({ title: "Weights and levels", lead, actions: button("Reset", reset) }, sliders),
      floating,
    ),
    h("div.outcome", card({ title: "The ranking", actions: save }, verdict, ranking)),
  );
}

function whoLeads({ items, counts }, trial, { profile }) {
  const leaders = items.filter(({ target }) => target?.rank === 1);
  if (leaders.length === 0) return h("strong", "Nobody is ranked.");
  const names =
    leaders.length === items.length && counts.ranked > items.length
      ? "Many"
      : listed(
          leaders.map(({ target }) => nameOf(target)),
          3,
        );
  const score = scoreAmong(
    items.map(({ target }) => target),
    profile,
  );
  const isNew = leaders.some(({ base }) => base.rank !== 1);
  const when = trial.isChanged ? (isNew ? "now " : "still ") : "";
  return [
    h("strong", `${names} ${leaders.length > 1 ? "are" : "is"} ${when}first`),
    `, with ${score(leaders[0].target.score)}. ${count(counts.ranked)} ranked, ${count(counts.vetoed)} vetoed.`,
  ];
}

async function saveProfile(context, trial) {
  const { problem, evaluation, profiles } = context;
  const name = textInput(`${evaluation.profile.name}, adjusted`, {
    required: true,
    maxlength: 500,
  });
  const andEvaluate = submitButton("Save, then evaluate…", "plain");
  const onSubmit = async (pressed) => {
    const weights = trial.weights();
    for (const key of Object.keys(weights))
      weights[key] = Number((weights[key] * 100).toPrecision(14));
    const profile = {
      name: name.value,
      levels: trial.levels(),
      weights,
      group_minimums: trial.minimums(),
      tie_breakers: evaluation.profile.tie_breakers,
      standings: evaluation.profile.standings,
    };
    return { made: await post(problemPath(problem, "profiles"), profile), pressed };
  };
  const content = field(
    "Name of the new profile",
    name,
    "It holds these weights and levels. No stored version changes.",
  );
  const saved = await formDialog("Save as a profile", {
    content,
    submit: "Save",
    extra: () => andEvaluate,
    onSubmit,
  });
  if (!saved) return;
  toast("The profile is saved.");
  profiles.push(saved.made);
  if (saved.pressed === andEvaluate) await evaluate(context, { profileId: saved.made.id });
  else go(problemAddress(problem, "model/levels", { profile: saved.made.id }));
}
