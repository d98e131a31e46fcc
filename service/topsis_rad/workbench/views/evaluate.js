// The dialog that stores an evaluation.

import { post } from "../api/http.js";
import { problemPath } from "../api/paths.js";
import { readSuppliersEtag } from "../api/suppliers.js";
import { h } from "../lib/dom.js";
import { DEFAULT_METHOD, METHODS } from "../lib/methods.js";
import { go, problemAddress } from "../lib/router.js";
import { forgetUnsaved, hasUnsaved } from "../lib/unsaved.js";
import { NORMALIZATIONS, versionOf } from "../lib/words.js";
import { formDialog } from "../ui/form.js";
import { field, select, textInput, textOf } from "../ui/inputs.js";
import { notice, toast } from "../ui/messages.js";
import { chosenProfile, profileOptions } from "./profiles.js";

const STORED_ALREADY =
  "Your earlier try was stored after all, as it was then. It is under Over time, Versions.";
const SUPPLIERS_CHANGED =
  "The suppliers have changed since this page was loaded, so nothing was stored. " +
  "Reload the page to see them, or press Evaluate again to rank them as they are now.";

/** Opens the dialog. Given `restates`, a version, it scores that version's data, not today's. */
export async function evaluate(context, { restates, profileId } = {}) {
  const { problem, profiles } = context;
  const settings = methodFields(profiles, profileId ?? chosenProfile(context)?.id);
  const label = textInput("", { maxlength: 500 });
  const asOf = h("input", { type: "date", required: true, value: today(), max: "9999-12-31" });
  const lead = restates
    ? `The data of “${versionOf(restates)}” is scored again and kept as a new version.`
    : "Today's suppliers are ranked, and the result is kept for good as the next version.";
  const content = [
    hasUnsaved() && notice("warning", "Save your changes first, or they will be lost."),
    h("p.muted", lead),
    settings.elements,
    h(
      "div.fields",
      field("Label", label, "Such as the quarter or the tender."),
      !restates && field("Data as of", asOf),
    ),
  ];
  // Pressing again after a lost reply must not store a second version.
  const idempotencyKey = crypto.getRandomValues(new Uint32Array(4)).join("-");
  let etagAfterWarning = null;
  const onSubmit = async () => {
    const etag = restates ? null : (etagAfterWarning ?? context.suppliersEtag);
    const when = restates ? { restates: restates.version } : { as_of: asOf.value };
    const request = { ...settings.read(), ...when, label: textOf(label) };
    try {
      return await post(problemPath(problem, "evaluations"), request, { idempotencyKey, etag });
    } catch (error) {
      if (error.code === "idempotency_key_reused") error.message = STORED_ALREADY;
      if (error.status === 412) {
        etagAfterWarning = await readSuppliersEtag(problem);
        error.message = SUPPLIERS_CHANGED;
      }
      throw error;
    }
  };
  const submit = restates ? "Restate" : "Evaluate";
  const made = await formDialog(restates ? "Restate a version" : submit, {
    content,
    submit,
    onSubmit,
  });
  if (!made) return;
  forgetUnsaved();
  toast(`Version ${made.version} is stored.`);
  go(problemAddress(problem, "ranking/results", { version: made.version }));
}

function methodFields(profiles, profileId) {
  const hasLevels = profiles.length > 0;
  const offered = METHODS.filter(({ needsLevels }) => hasLevels || !needsLevels);
  const methodChoice = select(offered.map(({ code, title }) => [code, title]));
  const chosenMethod = () => offered[methodChoice.selectedIndex];
  const profile = select(profileOptions(profiles), profileId);
  const weights = select([["", "The criteria"], ...profileOptions(profiles)], profileId);
  const normalization = select(NORMALIZATIONS);
  const hint = h("span");
  const normalizationField = field("Normalisation", normalization);
  const withLevels = field("Profile", profile, "The levels, weights and standings to use.");
  const withoutLevels = h("div.fields", normalizationField, field("Weights of", weights));
  const showChosen = () => {
    const method = chosenMethod();
    hint.textContent = method.hint;
    withLevels.hidden = !method.needsLevels;
    withoutLevels.hidden = method.needsLevels;
    normalizationField.hidden = !method.takesNormalization;
  };
  methodChoice.addEventListener("change", showChosen);
  showChosen();
  const noLevels = `${DEFAULT_METHOD.title} needs veto and desired levels. Save some under Model, Levels.`;
  return {
    elements: [
      !hasLevels && notice("info", noLevels),
      field("Method", methodChoice, hint),
      withLevels,
      withoutLevels,
    ],
    read() {
      const { code, needsLevels, takesNormalization } = chosenMethod();
      return {
        method: code,
        normalization: takesNormalization ? normalization.value : undefined,
        profile_id: needsLevels ? profile.value : weights.value || undefined,
      };
    },
  };
}

function today() {
  const now = new Date();
  return new Date(now - now.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
}
