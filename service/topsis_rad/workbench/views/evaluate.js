// The dialog that stores an evaluation.

import { newIdempotencyKey, post } from "../api/http.js";
import { problemPath } from "../api/paths.js";
import { readSuppliersEtag } from "../api/suppliers.js";
import { h } from "../lib/dom.js";
import { go, problemAddress } from "../lib/router.js";
import { forgetUnsaved, hasUnsaved } from "../lib/unsaved.js";
import { versionOf } from "../lib/words.js";
import { finishSaving } from "../shell/leaving.js";
import { formDialog } from "../ui/form.js";
import { field, textInput, textOf } from "../ui/inputs.js";
import { notice, toast } from "../ui/messages.js";
import { furtherExclusions, todaysExclusions } from "./evaluating/exclusions.js";
import { outstandingMarks } from "./evaluating/outstanding.js";
import { methodFields } from "./method-fields.js";
import { chosenProfile } from "./profiles.js";
import { periodField } from "./time/periods/period-field.js";

const STORED_ALREADY =
  "Your earlier try was stored after all, as it was then. It is under Over time, Versions.";
const SUPPLIERS_CHANGED =
  "The suppliers have changed since this page was loaded, so nothing was stored. " +
  "Reload the page to see them, or press Evaluate again to rank them as they are now.";

/** Opens the dialog. Given `restates`, a version, it scores that version's data, not today's. */
export async function evaluate(context, { restates, profileId } = {}) {
  const { problem, profiles } = context;
  await finishSaving();
  const settings = methodFields(profiles, profileId ?? chosenProfile(context)?.id);
  const label = textInput("", { maxlength: 500 });
  const asOf = h("input", { type: "date", required: true, value: today(), max: "9999-12-31" });
  const period = problem.calendar && !restates ? periodField(context) : null;
  const exclusions = restates ? furtherExclusions(restates) : await todaysExclusions(context);
  const offerExclusions = () => exclusions.offer?.(period?.read().period);
  period?.element.addEventListener("change", offerExclusions);
  offerExclusions();
  const outstanding = outstandingMarks(problem);
  const lead = restates
    ? `The data of “${versionOf(restates)}” is scored again and kept as a new version.`
    : `${period ? "The period's" : "Today's"} suppliers are ranked, and the result is kept for good as the next version.`;
  const content = [
    hasUnsaved() && notice("warning", "Save your changes first, or they will be lost."),
    h("p.muted", lead),
    period?.element,
    settings.elements,
    h(
      "div.fields",
      field("Label", label, !period && "Such as the quarter or the tender."),
      !restates && !period && field("Data as of", asOf),
    ),
    exclusions,
    outstanding,
  ];
  // Pressing again after a lost reply must not store a second version.
  const idempotencyKey = newIdempotencyKey();
  let etagAfterWarning = null;
  const onSubmit = async () => {
    const etag = restates ? null : (etagAfterWarning ?? context.suppliersEtag);
    const when = restates
      ? { restates: restates.version }
      : (period?.read() ?? { as_of: asOf.value });
    const request = {
      ...settings.read(),
      ...when,
      label: textOf(label),
      exclude: exclusions.read(),
    };
    try {
      return await outstanding.attempt(request, (sent) =>
        storeEvaluation(problem, sent, { idempotencyKey, etag }),
      );
    } catch (error) {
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
  if (made) showStored(made);
}

/** Posts a request for a version. `options` has its `idempotencyKey`. */
export async function storeEvaluation(problem, request, options) {
  try {
    return await post(problemPath(problem, "evaluations"), request, options);
  } catch (error) {
    if (error.code === "idempotency_key_reused") error.message = STORED_ALREADY;
    throw error;
  }
}

export function showStored({ problem_id: id, version }) {
  forgetUnsaved();
  toast(`Version ${version} is stored.`);
  go(problemAddress({ id }, "ranking/results", { version }));
}

function today() {
  const now = new Date();
  return new Date(now - now.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
}
