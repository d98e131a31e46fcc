// Try, Methods: classic TOPSIS beside TOPSIS-RAD, on one version's data and weights.

import { post } from "../../api/http.js";
import { evaluationPath } from "../../api/paths.js";
import { resultsOf } from "../../api/results.js";
import { h } from "../../lib/dom.js";
import { listed } from "../../lib/format.js";
import { isTarget, levelNamesOf } from "../../lib/levels.js";
import { byKey } from "../../lib/maps.js";
import { CLASSIC_METHOD, DEFAULT_METHOD, methodOf } from "../../lib/methods.js";
import { problemAddress } from "../../lib/router.js";
import { methodWithNormalization, NORMALIZATIONS, nameOf } from "../../lib/words.js";
import { linkButton } from "../../ui/buttons.js";
import { card } from "../../ui/card.js";
import { addressChoice } from "../../ui/inputs.js";
import { empty, notice, warnings } from "../../ui/messages.js";
import { pager } from "../../ui/pager.js";
import { nobodyRanked, supplierColumn } from "../../ui/suppliers.js";
import { table } from "../../ui/table.js";
import { chosenProfile, profileOptions } from "../profiles.js";
import { outcome, sideBySide } from "../side-by-side.js";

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
  const base = { title: `${methodWithNormalization(evaluation)}, stored`, model: evaluation };
  const load = async (page, signal) => {
    try {
      return await post(evaluationPath(evaluation, "what-if"), request, { query: page, signal });
    } catch (error) {
      if (error.code !== "target_needs_levels") throw error;
      return { ...(await resultsOf(evaluation)(page, signal)), isStoredAlone: true };
    }
  };
  const draw = (page) => {
    choice.element.hidden = Boolean(page.isStoredAlone);
    if (page.isStoredAlone) return storedAlone(page, base);
    const target = { title: methodWithNormalization(page), model: evaluation };
    return [
      warnings(page.warnings, evaluation),
      page.total > 0 ? sideBySide(page, { base, target }) : nobodyRanked(),
      h("p.hint", "The two scores are on different scales. Compare the ranks, not the scores."),
    ];
  };
  return card({ title: TITLE, lead: LEAD, actions: choice.element }, pager(load, draw));
}

function storedAlone({ items }, { title, model }) {
  const targets = model.criteria.filter((each) => isTarget(each) && model.weights[each.key] > 0);
  const why =
    `${CLASSIC_METHOD.title} cannot rank this version. It knows only higher or lower as better, ` +
    `so it cannot score the target range of ${listed(targets.map(nameOf))}.`;
  const columns = [
    supplierColumn(model),
    { label: title, kind: "plot", cell: (result) => outcome(result, "main", model, items) },
  ];
  return [
    notice("info", why),
    items.length > 0 ? table(title, columns, items, { kind: "bars" }) : nobodyRanked(),
  ];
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
  // The problem may have gained criteria and groups since the version was stored.
  const { criteria, groups } = context.evaluation;
  const minimumOf = ({ key }) => profile.group_minimums[key];
  const levelOf = (criterion) => {
    const level = profile.levels[criterion.key];
    const fields = [...levelNamesOf(criterion), "if_missing", "optional"];
    return level && Object.fromEntries(fields.map((field) => [field, level[field]]));
  };
  const request = {
    method: DEFAULT_METHOD.code,
    levels: byKey(criteria, levelOf),
    group_minimums: byKey(groups.filter(minimumOf), minimumOf),
    tie_breakers: profile.tie_breakers.filter((key) => criteria.some((each) => each.key === key)),
  };
  return { choice, request };
}
