// All that an evaluator's key is shown, whichever address it opened.

import { h } from "../../lib/dom.js";
import { address } from "../../lib/router.js";
import { empty } from "../../ui/messages.js";
import { markingPage } from "./marking.js";
import { stopsSaving } from "./outbox.js";
import { stopText } from "./wording.js";

export async function ownPage(session, { path, query }, signal) {
  const problemId = session.problem_id;
  // Another problem's period and bid mean nothing here.
  const isOfThisProblem = path === "" || path.startsWith(`problems/${problemId}/`);
  const kept = isOfThisProblem ? { period: query.get("period"), bid: query.get("bid") } : {};
  history.replaceState(null, "", address("", kept));
  document.title = "Marking · topsis-rad";
  if (session.evaluator === null) return page(stopped({ code: "evaluator_removed" }));
  try {
    return page(await markingPage({ problemId, signal }));
  } catch (error) {
    if (error.status === 401 || !stopsSaving(error)) throw error;
    return page(stopped(error));
  }
}

function page(content) {
  return h("div.page.content.own-marking", content);
}

function stopped(refusal) {
  const { title, text } = stopText(refusal);
  return empty(title, text);
}
