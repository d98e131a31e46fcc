// Brings every period up to date.

import { post } from "../../../api/http.js";
import { problemPath } from "../../../api/paths.js";
import { h } from "../../../lib/dom.js";
import { exclusionsSoFar } from "../../../lib/exclusions.js";
import { counted, listed } from "../../../lib/format.js";
import { DEFAULT_METHOD, methodOf } from "../../../lib/methods.js";
import { refresh } from "../../../lib/router.js";
import { formDialog } from "../../../ui/form.js";
import { notice, toast } from "../../../ui/messages.js";
import { outstandingMarks } from "../../evaluating/outstanding.js";
import { methodFields } from "../../method-fields.js";
import { chosenProfile } from "../../profiles.js";

const LEAD = "These rules are for the periods that are evaluated anew. A correction keeps its own.";

/** `due` are the periods that it is expected to evaluate or correct. */
export async function bringUpToDate(context, due) {
  const { problem, profiles, timeline } = context;
  const stored = [];
  const run = async (rules) => {
    for (let remaining = due.length; remaining > 0; ) {
      const reply = await post(problemPath(problem, "periods", "evaluate"), rules);
      stored.push(...reply.items);
      remaining = reply.remaining;
    }
    toast(describe(stored));
    return true;
  };
  const correctable = new Set(timeline.inForce.map(({ period }) => period));
  const fresh = due.filter(({ period }) => !correctable.has(period));
  const settings =
    fresh.length > 0 &&
    needsChoice(context) &&
    methodFields(profiles, chosenProfile(context)?.id, timeline.latest);
  const returning = returningNotice(context, fresh);
  const outstanding = outstandingMarks(problem, {
    consent: "Go ahead without any due period's missing marks",
  });
  const ask = () =>
    formDialog("Bring all up to date", {
      content: [settings && [h("p.muted", LEAD), settings.elements], returning, outstanding],
      submit: "Evaluate",
      onSubmit: () => outstanding.attempt(settings ? settings.read() : {}, run),
    });
  let isDone = false;
  try {
    isDone = (!settings && !returning && (await outstanding.attempt({}, run))) || (await ask());
  } finally {
    // What earlier calls stored stays, even if a later one fails.
    if (isDone || stored.length > 0) refresh();
  }
}

// The service's default is the only profile and its own method, which must not replace another unasked.
function needsChoice({ profiles, timeline: { latest } }) {
  return profiles.length !== 1 || (latest && methodOf(latest) !== DEFAULT_METHOD);
}

// Only a correction keeps exclusions, so a period that is evaluated anew has everyone in it.
function returningNotice(context, fresh) {
  const keys = fresh
    .flatMap(({ period }) => exclusionsSoFar(context, period))
    .map(({ key }) => key);
  const names = listed([...new Set(keys)].map((key) => `“${key}”`));
  const text = `This takes back in what was excluded before: ${names}. To keep a supplier out, cancel and use Evaluate… for each new period.`;
  return keys.length > 0 && notice("warning", text);
}

function describe(stored) {
  const corrected = stored.filter(({ corrects }) => corrects).length;
  const parts = [
    stored.length > corrected && `${counted(stored.length - corrected, "period")} evaluated.`,
    corrected > 0 && `${counted(corrected, "period")} corrected.`,
  ];
  return parts.filter(Boolean).join(" ") || "Every period was up to date already.";
}
