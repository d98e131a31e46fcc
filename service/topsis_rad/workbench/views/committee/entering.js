// Committee: an evaluator's own marking page, for entering their marks on their behalf.

import { mayEdit } from "../../api/session.js";
import { h } from "../../lib/dom.js";
import { problemAddress } from "../../lib/router.js";
import { empty } from "../../ui/messages.js";
import { markingPage } from "../marking/marking.js";
import { editorKeyNeeded } from "../start/page-parts.js";

export async function enteringView({ problem, query, signal }) {
  if (!mayEdit()) return editorKeyNeeded();
  const kept = { period: query.get("period"), exclude: query.getAll("exclude") };
  const href = problemAddress(problem, "committee/evaluators", kept);
  const evaluator = query.get("evaluator");
  return [
    h("a.back", { href }, "← The evaluators"),
    evaluator
      ? await markingPage({ problemId: problem.id, evaluator, signal })
      : empty("No evaluator is chosen", "Select Enter marks beside one of them."),
  ];
}
