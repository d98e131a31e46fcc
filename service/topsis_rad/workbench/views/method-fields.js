// The choice of a method, and of the profile or the weights that it takes.

import { h } from "../lib/dom.js";
import { DEFAULT_METHOD, METHODS } from "../lib/methods.js";
import { NORMALIZATIONS } from "../lib/words.js";
import { field, select } from "../ui/inputs.js";
import { notice } from "../ui/messages.js";
import { profileOptions } from "./profiles.js";

/** Gives { elements, read() }. It starts on the method of the version `like`, if one is given. */
export function methodFields(profiles, profileId, like) {
  const hasLevels = profiles.length > 0;
  const offered = METHODS.filter(({ needsLevels }) => hasLevels || !needsLevels);
  const methodChoice = select(
    offered.map(({ code, title }) => [code, title]),
    like?.method,
  );
  const chosenMethod = () => offered[methodChoice.selectedIndex];
  const profile = select(profileOptions(profiles), profileId);
  const weights = select(
    [["", "The criteria"], ...profileOptions(profiles)],
    like && !like.profile ? "" : profileId,
  );
  const normalization = select(NORMALIZATIONS, like?.normalization);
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
