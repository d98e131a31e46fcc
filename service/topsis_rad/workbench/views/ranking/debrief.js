// A letter to one bidder. Its figures come from the API's debrief alone, which decides what may be told.

import { get } from "../../api/http.js";
import { evaluationPath, problemPath } from "../../api/paths.js";
import { resultsOf } from "../../api/results.js";
import { h } from "../../lib/dom.js";
import { exclusionIn } from "../../lib/exclusions.js";
import {
  amount,
  dateAndTime,
  day,
  exact,
  localDay,
  ordinal,
  percent,
  scoreAmong,
} from "../../lib/format.js";
import { isTarget, levelNamesOf } from "../../lib/levels.js";
import { methodOf } from "../../lib/methods.js";
import { reasonsFor } from "../../lib/reasons.js";
import { addressWith, problemAddress } from "../../lib/router.js";
import { isRated } from "../../lib/sources.js";
import {
  criterionFinder,
  directionOf,
  levelText,
  nameOf,
  placeOf,
  valueWithUnit,
} from "../../lib/words.js";
import { button } from "../../ui/buttons.js";
import { groupScoresTable } from "../../ui/groups.js";
import { addressChoice, addressSwitch } from "../../ui/inputs.js";
import { failure, notice, sentences } from "../../ui/messages.js";
import { explanationAddress } from "../../ui/suppliers.js";
import { facts, table, twoLines } from "../../ui/table.js";
import { notInForceNotice } from "../time/versions.js";
import { withTodaysNames } from "./award/excluded.js";
import { noSupplierChosen } from "./supplier.js";

const DISCLOSURES = [
  ["own", "Nothing of any rival"],
  ["winner_score", "The winner's name and score"],
  ["winner_details", "The winner's values too"],
];
const OUTCOMES = {
  vetoed: "Your offer did not meet a minimum requirement, so it was not scored.",
  incomplete: "Your offer lacked information that was needed, so it was not scored.",
  excluded: "Your offer was excluded from the evaluation, so it was not scored.",
};
const ON_LEVELS =
  "Every offer was measured against the same fixed levels. One that is worse than a veto level " +
  "is not accepted, and one that is better than a desired level earns nothing more there. A " +
  "score of 1 meets every desired level. It does not depend on the other offers.";
const ON_TARGETS =
  " A target range has a veto level on each side, and earns most between its desired levels.";
const ON_GROUPS = " A group's score is the score over its criteria alone.";
const ON_SKIPPED = " Your offer was measured as if a skipped criterion did not exist.";
const ON_MARKS =
  " Where a committee marked the offers, the value shown is that of the committee as a whole.";
const ON_RIVALS =
  "Offers were measured against the best and the worst values that were offered, on a scale from 0 to 1.";

export async function debriefView({ problem, evaluation, query, signal }) {
  const key = query.get("key");
  if (!key)
    return noSupplierChosen(
      problemAddress(problem, "ranking/results", { version: evaluation.version }),
    );
  const disclosure = addressChoice("Disclose", "disclosure", DISCLOSURES, query);
  const isExcluded = Boolean(exclusionIn(evaluation, key));
  const notes = addressSwitch(
    isExcluded ? "Include the reason" : "Include your evidence notes",
    "notes",
    query,
  );
  const winner = disclosure.value === "own" ? null : await winnerChoice(evaluation, query, signal);
  const controls = h(
    "div.toolbar",
    h("a.back", { href: explanationAddress(evaluation, key) }, "← Its explanation"),
    h("div.actions.spaced", disclosure.element, winner?.element, notes.element),
  );
  if (winner?.value === "")
    return [controls, h("p.muted", "Several suppliers tie for first. Choose the one that won.")];
  const request = {
    key,
    disclosure: disclosure.value,
    include_notes: notes.value,
    winner: winner?.value,
  };
  let told;
  try {
    told = await get(evaluationPath(evaluation, "debrief"), request, { signal });
  } catch (error) {
    if (error.code !== "decided_on_other_version") throw error;
    return [controls, failure(error)];
  }
  const [debrief] = isExcluded ? await withTodaysNames(problem, [told], signal) : [told];
  controls.lastChild.append(button("Print", () => print(), { kind: "primary" }));
  return [
    controls,
    notInForceNotice([evaluation]),
    decidedElsewhere(debrief),
    letter(problem, debrief, evaluation),
  ];
}

function decidedElsewhere({ version, decided_version: decided }) {
  if (decided === null || decided === version) return null;
  const link = h(
    "a",
    { class: "unprinted", href: addressWith({ version: decided, winner: null }) },
    "Debrief that one",
  );
  return notice("warning", `The award rests on version ${decided}, not on this one. `, link);
}

// Once a decision names the winners, there is nothing to choose.
async function winnerChoice(evaluation, query, signal) {
  const decisions = problemPath({ id: evaluation.problem_id }, "decisions");
  if ((await get(decisions, { version: evaluation.version, limit: 1 }, { signal })).total > 0)
    return null;
  const { items } = await resultsOf(evaluation, { status: "ranked" })({}, signal);
  const leaders = items.filter(({ rank }) => rank === 1).map((each) => [each.key, nameOf(each)]);
  return leaders.length > 1
    ? addressChoice("Winner", "winner", [["", "Choose…"], ...leaders], query)
    : null;
}

function letter(problem, debrief, { criteria, profile }) {
  const { status } = debrief;
  const score = scoreAmong([debrief, ...winnersOf(debrief)], profile);
  const method = methodOf(debrief);
  const reasons = reasonsFor(debrief, { criteria, groups: debrief.groups });
  const locked =
    debrief.profile_locked_at &&
    ` These rules were locked on ${dateAndTime(debrief.profile_locked_at)}.`;
  return h(
    "article.card.stack.letter",
    h("header", h("p.muted", "Evaluation debrief"), h("h2", problem.name)),
    facts([
      ["For", h("bdi", nameOf(debrief))],
      ["Data as of", day(debrief.as_of)],
      ["Method", method.title],
      ["Reference", `Version ${debrief.version}`],
    ]),
    h(
      "section.stack.tight",
      h("h3", "The outcome"),
      h("p", OUTCOMES[status] ?? placing(debrief, score)),
      reasons.length > 0 && h("div", sentences(reasons)),
      debrief.exclusion_reason && h("p", "The reason: ", h("q", debrief.exclusion_reason)),
      debrief.decision && h("p", decisionText(debrief)),
      winnersOf(debrief).map((winner) => winnerSentence(debrief, winner, score)),
      caveats(debrief).map((text) => h("p", h("strong", text))),
    ),
    debrief.groups.length > 0 &&
      h(
        "section.stack.tight",
        h("h3", "Group by group"),
        groupScoresTable(debrief, criteria, { hasBars: false, hasScores: method.fixedScale }),
      ),
    status !== "excluded" &&
      h(
        "section.stack.tight",
        h("h3", "Criterion by criterion"),
        criteriaTable(debrief, criterionFinder(criteria)),
      ),
    status !== "excluded" &&
      h(
        "section.stack.tight",
        h("h3", "How offers were scored"),
        h(
          "p",
          method.fixedScale ? onLevels(debrief) : ON_RIVALS,
          criteria.some(isRated) && ON_MARKS,
          onTies(debrief, criteria),
          locked,
        ),
      ),
  );
}

function winnersOf({ winner, other_winners: others }) {
  return winner ? [winner, ...others] : [];
}

function decisionText({ decision, disclosure, winner }) {
  const when = `By the decision of ${localDay(decision.decided_at)}`;
  if (decision.is_awarded) return `${when}, your offer was chosen.`;
  // With nothing disclosed, the lack of a winner says nothing.
  return disclosure !== "own" && !winner
    ? `${when}, no offer was chosen.`
    : `${when}, your offer was not chosen.`;
}

function winnerSentence({ decision, other_winners: others }, winner, score) {
  const chosen = others.length > 0 ? "One of the offers chosen" : "The offer chosen";
  const which = decision ? chosen : "The offer ranked first";
  return h("p", `${which} was that of `, h("bdi", winner.name), withScore(winner, score), ".");
}

function caveats({ withdrawn, decision }) {
  return [
    withdrawn && "This evaluation has since been withdrawn.",
    decision?.superseded && "A later decision has taken the place of this one.",
  ].filter(Boolean);
}

function onLevels({ criteria, groups, skipped }) {
  return [
    ON_LEVELS,
    criteria.some(isTarget) && ON_TARGETS,
    groups.length > 0 && ON_GROUPS,
    skipped.length > 0 && ON_SKIPPED,
  ];
}

function onTies({ tie_breakers: keys }, criteria) {
  const names = keys.map(criterionFinder(criteria)).map(nameOf);
  return keys.length > 0 && ` Equal scores were ordered by ${names.join(", then by ")}.`;
}

function withScore({ score: total }, score) {
  return `, with a score of ${score(total)}`;
}

function placing(debrief, score) {
  const standing = debrief.standing ? ` Your standing is “${debrief.standing}”.` : "";
  return `Your offer was ranked ${ordinal(debrief.rank)}${withScore(debrief, score)}.${standing}`;
}

// An average of marks has endless digits. They are shown only where fewer would read as a level.
function valueText(criterion, value, level) {
  const readsAsLevel = levelNamesOf(criterion).some(
    (name) => amount(level[name]) === amount(value),
  );
  return valueWithUnit(criterion, value, isRated(criterion) && !readsAsLevel ? amount : exact);
}

function criteriaTable(debrief, find) {
  const { criteria, status } = debrief;
  const winners = winnersOf(debrief).filter(({ values }) => values);
  const shown = (label, pick) => ({
    label,
    kind: "number",
    cell: (row) => valueText(find(row.criterion), pick(row), row),
  });
  const level = (label, which) => ({
    label,
    kind: "number",
    cell: (row) => levelText(find(row.criterion), row, which, exact),
  });
  const isSkipped = ({ criterion }) => debrief.skipped.includes(criterion);
  const yours = shown("Yours", ({ value }) => value);
  const hasLevels = methodOf(debrief).needsLevels;
  const name = (row) => [
    twoLines(
      nameOf(find(row.criterion)),
      [directionOf(row), placeOf(row, debrief)].filter(Boolean).join(", "),
    ),
    row.note && h("span.second", row.note),
  ];
  const columns = [
    { label: "Criterion", kind: "name", cell: name },
    { ...yours, cell: (row) => (isSkipped(row) ? "skipped" : yours.cell(row)) },
    ...winners.map(({ name: winner, values }) =>
      shown(
        winners.length > 1 ? h("bdi", winner) : "Winner's",
        ({ criterion }) => values[criterion],
      ),
    ),
    hasLevels && level("Veto level", "veto"),
    hasLevels && level("Desired level", "desired"),
    { label: "Weight", kind: "number", cell: ({ weight }) => percent(weight) },
    hasLevels &&
      status === "ranked" && {
        label: "Share of shortfall",
        kind: "number",
        cell: (row) => percent(isSkipped(row) ? null : row.gap_share),
      },
  ];
  return table("Your offer, criterion by criterion", columns, criteria);
}
