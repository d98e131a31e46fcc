// The refusal to evaluate while marks are outstanding, and the deliberate way past it.

import { fill, h } from "../../lib/dom.js";
import { count } from "../../lib/format.js";
import { same } from "../../lib/maps.js";
import { periodText } from "../../lib/periods.js";
import { problemAddress } from "../../lib/router.js";
import { closeDialogs } from "../../ui/dialog.js";
import { checkbox } from "../../ui/inputs.js";
import { notice, sentences } from "../../ui/messages.js";

const MOST_DEBTS = 8;
const CURE =
  "A mark, an abstention or a moderation settles each. The winner may change once they are in. ";

/**
 * Gives an element for a form. Its `attempt(request, send)` gives what `send(request)` does, or
 * false once it has shown who owes what. A correction has `inherited` exclusions.
 */
export function outstandingMarks(
  problem,
  { consent = "Go ahead without these marks", inherited = [] } = {},
) {
  const element = h("div");
  let refused = null;
  // Consent is to the marks that were listed, and another request may lack others.
  const essenceOf = ({ label, reason, ...request }) => request;
  const isAllowed = (request) =>
    element.querySelector("input")?.checked && same(refused, essenceOf(request));

  const show = ({ message, faults }, request) => {
    refused = essenceOf(request);
    const period = /outstanding for ([\w-]+)\./.exec(message)?.[1];
    // The empty key says that no other is left out, where progress would go by the last version.
    const exclude = request.exclude && [
      "",
      ...[...inherited, ...request.exclude].map(({ key }) => key),
    ];
    const href = problemAddress(problem, "committee/evaluators", { period, exclude });
    const debts = faults.slice(0, MOST_DEBTS);
    if (faults.length > MOST_DEBTS) debts.push(`And ${count(faults.length - MOST_DEBTS)} more.`);
    const content = h(
      "div.stack.tight",
      { role: "alert" },
      h("strong", `Marks are outstanding${period ? ` for ${periodText(period)}` : ""}.`),
      h("div", sentences(debts)),
      h("p", CURE, h("a", { href, onclick: closeDialogs }, "See the progress")),
      checkbox(`${consent}, and record that they were missing`, false, () => {}),
    );
    fill(element, notice("warning", content)).scrollIntoView({ block: "center" });
  };
  element.attempt = async (request, send) => {
    try {
      return await send(isAllowed(request) ? { ...request, allow_unrated: true } : request);
    } catch (error) {
      if (error.code !== "ratings_outstanding") throw error;
      show(error, request);
      return false;
    }
  };
  return element;
}
