// Brings every period up to date.

import { post } from "../../../api/http.js";
import { problemPath } from "../../../api/paths.js";
import { h } from "../../../lib/dom.js";
import { counted } from "../../../lib/format.js";
import { DEFAULT_METHOD, methodOf } from "../../../lib/methods.js";
import { refresh } from "../../../lib/router.js";
import { formDialog } from "../../../ui/form.js";
import { toast } from "../../../ui/messages.js";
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
  let isDone = false;
  try {
    if (needsChoice(context, due)) {
      const settings = methodFields(profiles, chosenProfile(context)?.id, timeline.latest);
      isDone = await formDialog("Bring all up to date", {
        content: [h("p.muted", LEAD), settings.elements],
        submit: "Evaluate",
        onSubmit: () => run(settings.read()),
      });
    } else isDone = await run({});
  } finally {
    // What earlier calls stored stays, even if a later one fails.
    if (isDone || stored.length > 0) refresh();
  }
}

// The service's default is the only profile and its own method, which must not replace another unasked.
function needsChoice({ profiles, timeline: { inForce, latest } }, due) {
  const correctable = new Set(inForce.map(({ period }) => period));
  if (due.every(({ period }) => correctable.has(period))) return false;
  return profiles.length !== 1 || (latest && methodOf(latest) !== DEFAULT_METHOD);
}

function describe(stored) {
  const corrected = stored.filter(({ corrects }) => corrects).length;
  const parts = [
    stored.length > corrected && `${counted(stored.length - corrected, "period")} evaluated.`,
    corrected > 0 && `${counted(corrected, "period")} corrected.`,
  ];
  return parts.filter(Boolean).join(" ") || "Every period was up to date already.";
}
