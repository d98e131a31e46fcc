// Ranking, Record: what an auditor asks of a version.

import { get } from "../../api/http.js";
import { evaluationPath } from "../../api/paths.js";
import { h } from "../../lib/dom.js";
import { count, dateAndTime, day, listed } from "../../lib/format.js";
import { periodText } from "../../lib/periods.js";
import { methodWithNormalization, nameOf } from "../../lib/words.js";
import { button } from "../../ui/buttons.js";
import { card } from "../../ui/card.js";
import { notice, sentences, warnings } from "../../ui/messages.js";
import { region } from "../../ui/region.js";
import { facts } from "../../ui/table.js";
import { withdrawalText } from "../time/amending.js";
import { exportButtons } from "./exports.js";

const DIGEST_LEAD =
  "The digest is a fingerprint of this version's rules, values and results. Keep a copy elsewhere, " +
  "such as in the minutes: it shows later that nothing was altered.";

export function recordView(context) {
  const { evaluation } = context;
  const { profile } = evaluation;
  const { element, show } = region();
  const verify = () =>
    show(async (signal) =>
      verdict(await get(evaluationPath(evaluation, "verification"), {}, { signal })),
    );
  return [
    card(
      {
        title: `Version ${evaluation.version}`,
        lead: "It reads the same for good, whatever changes later.",
        actions: exportButtons(context),
      },
      facts([
        ["Label", evaluation.label],
        evaluation.period && ["Period", periodText(evaluation.period)],
        ["Data as of", day(evaluation.as_of)],
        ["Stored", dateAndTime(evaluation.created_at)],
        ["Stored by", evaluation.created_by],
        ["Method", methodWithNormalization(evaluation)],
        profile && ["Profile", `${profile.name}, revision ${profile.revision}`],
        profile && ["Profile locked", profile.locked_at ? dateAndTime(profile.locked_at) : "No"],
        evaluation.restates && ["Restates", `Version ${evaluation.restates}`],
        evaluation.corrects && ["Corrects", `Version ${evaluation.corrects}`],
        ["Reason for the correction", evaluation.reason],
        evaluation.observations && ["Order lines read", count(evaluation.observations.count)],
        ...(evaluation.ratings ? committeeFacts(evaluation.ratings) : []),
        evaluation.excluded.length > 0 && ["Excluded", listed(evaluation.excluded.map(nameOf))],
        ["In force", evaluation.in_force ? "Yes" : "No"],
      ]),
      evaluation.withdrawn && notice("warning", withdrawalText(evaluation)),
    ),
    card(
      { title: "Proof", lead: DIGEST_LEAD, actions: button("Verify now", verify) },
      h("p", h("span.second", "Digest (SHA-256)"), h("code", evaluation.digest)),
      element,
    ),
  ];
}

function committeeFacts({ evaluators, count: total, abstentions, outstanding, moderations }) {
  return [
    ["Evaluators", listed(evaluators.map(nameOf))],
    ["Marks read", count(total)],
    ["Abstentions among them", count(abstentions)],
    ["Marks outstanding", count(outstanding)],
    ["Moderations", count(moderations)],
  ];
}

function verdict({ valid, recomputed, problems, warnings: reported }) {
  if (!valid) {
    return notice(
      "error",
      h("p", h("strong", "This version does not verify.")),
      sentences(problems.map(({ detail }) => detail)),
    );
  }
  const how = recomputed
    ? " Scoring the stored values again gives the same results and digest."
    : " The digests match.";
  return [notice("info", h("strong", "Verified."), how), warnings(reported)];
}
