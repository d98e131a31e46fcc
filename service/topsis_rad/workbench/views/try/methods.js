// Try, Methods: classic TOPSIS beside TOPSIS-RAD, on one version's data and weights.

import { post } from "../../api/http.js";
import { evaluationPath } from "../../api/paths.js";
import { h } from "../../lib/dom.js";
import { CLASSIC_METHOD, DEFAULT_METHOD, methodOf } from "../../lib/methods.js";
import { problemAddress } from "../../lib/router.js";
import { methodWithNormalization, NORMALIZATIONS } from "../../lib/words.js";
import { linkButton } from "../../ui/buttons.js";
import { card } from "../../ui/card.js";
import { addressChoice } from "../../ui/inputs.js";
import { empty } from "../../ui/messages.js";
import { pager } from "../../ui/pager.js";
import { nobodyRanked } from "../../ui/suppliers.js";
import { chosenProfile, profileOptions } from "../profiles.js";
import { sideBySide } from "../side-by-side.js";

const TITLE = `${CLASSIC_METHOD.title} beside ${DEFAULT_METHOD.title}`;
const LEAD =
  `${CLASSIC_METHOD.title} measures against the best and worst values present: it has no veto, rewards any ` +
  `excess, and moves when a rival joins. ${DEFAULT_METHOD.title} measures against your own levels.`;

export function methodsView(context) {
  const { problem, evaluation, profiles } = context;
  const { fixedScale } = methodOf(evaluation);
  if (!fixedScale && profiles.length === 0) {
    const levels = linkButton("See the levels", problemAddress(problem, "model/levels"));
    return empty(
      `${DEFAULT_METHOD.title} needs levels`,
      "Once veto and desired levels are saved, both methods appear here side by side.",
      levels,
    );
  }
  const { choice, request } = fixedScale ? classic(context) : onLevels(context);
  const { criteria } = evaluation;
  const load = (page, signal) =>
    post(evaluationPath(evaluation, "what-if"), request, { query: page, signal });
  const draw = (page) => {
    const rankings = {
      base: { title: `${methodWithNormalization(evaluation)}, stored`, criteria },
      target: { title: methodWithNormalization(page), criteria },
    };
    return page.total > 0 ? sideBySide(page, rankings) : nobodyRanked();
  };
  const scaleHint = h(
    "p.hint",
    "The two scores are on different scales. Compare the ranks, not the scores.",
  );
  return card({ title: TITLE, lead: LEAD, actions: choice.element }, pager(load, draw), scaleHint);
}

function classic({ query }) {
  const choice = addressChoice("Classic normalisation", "normalization", NORMALIZATIONS, query);
  return { choice, request: { method: CLASSIC_METHOD.code, normalization: choice.value } };
}

function onLevels(context) {
  const profile = chosenProfile(context);
  const choice = addressChoice(
    "Levels of",
    "profile",
    profileOptions(context.profiles),
    context.query,
    profile.id,
  );
  const levels = context.evaluation.criteria.map(({ key }) => [key, profile.levels[key]]);
  return { choice, request: { method: DEFAULT_METHOD.code, levels: Object.fromEntries(levels) } };
}
