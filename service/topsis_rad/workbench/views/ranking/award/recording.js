// The dialog that records an award. The service says when that needs a reason.

import { newIdempotencyKey, post } from "../../../api/http.js";
import { problemPath } from "../../../api/paths.js";
import { resultsOf } from "../../../api/results.js";
import { fill, h } from "../../../lib/dom.js";
import { count, ordinal, scoreAmong } from "../../../lib/format.js";
import { refresh } from "../../../lib/router.js";
import { versionOf } from "../../../lib/words.js";
import { formDialog } from "../../../ui/form.js";
import { checkbox, field, reasonInput, textOf } from "../../../ui/inputs.js";
import { notice, toast } from "../../../ui/messages.js";
import { supplierName } from "../../../ui/suppliers.js";
import { notInForceNotice } from "../../time/versions.js";
import { dataChangedNotice } from "../out-of-date.js";

const MOST_OFFERED = 100;
const RECORDED_ALREADY = "Your earlier try was recorded after all. Reload the page to see it.";

/** `standing` is the decision that a new one would supersede, if there is one. */
export async function recordAward(context, standing) {
  const { problem, evaluation } = context;
  const ranked = await resultsOf(evaluation, { status: "ranked" })({ limit: MOST_OFFERED });
  const why = reasonOnRequest();
  const choice = winnersChoice(ranked, why.withdraw);
  const idempotencyKey = newIdempotencyKey();
  const onSubmit = async () => {
    const request = { version: evaluation.version, awarded: choice.read(), reason: why.read() };
    try {
      return await post(problemPath(problem, "decisions"), request, { idempotencyKey });
    } catch (error) {
      if (error.code === "idempotency_key_reused") error.message = RECORDED_ALREADY;
      if (error.code !== "reason_required") throw error;
      why.ask(error.message.replace(/ Say why in reason\.$/, ""));
      return false;
    }
  };
  const lead = `It rests on “${versionOf(evaluation)}”, and is kept for good.`;
  const content = [
    h("p.muted", lead, standing && " It supersedes the decision that stands."),
    notInForceNotice([evaluation]),
    await dataChangedNotice(context),
    choice,
    why,
  ];
  const made = await formDialog("Record the award", { content, submit: "Record", onSubmit });
  if (!made) return;
  toast(made.warnings.length > 0 ? "It is recorded, with a warning." : "It is recorded.");
  refresh();
}

function winnersChoice({ items, total }, onChange) {
  // Among tied leaders the choice is the buyer's, so none is ticked.
  const isSoleLeader = ({ rank }) => rank === 1 && items[1]?.rank !== 1;
  const score = scoreAmong(items);
  const box = (result) => {
    const place = h("span.muted", `${ordinal(result.rank)}, ${score(result.score)}`);
    const label = h("span", supplierName(result), " · ", place);
    return checkbox(label, isSoleLeader(result), onTick, { value: result.key });
  };
  // The leader starts ticked, so whoever ticks another may mean that one instead.
  const shared = h("div", { role: "status" });
  function onTick() {
    const ticked = element.read().length;
    const text = `${count(ticked)} are ticked, and will share the award. Untick any that should not.`;
    fill(shared, ticked > 1 && notice("warning", text));
    onChange();
  }
  const element = h(
    "fieldset.stack.tight",
    h("legend", "Awarded to"),
    h("div.choices", items.map(box)),
    h(
      "p.hint",
      total > items.length && `These are the first ${count(items.length)} of ${count(total)}. `,
      total > 0 ? "Tick several to share it, or none to award nothing." : "Nobody is ranked.",
    ),
    shared,
  );
  element.read = () => [...element.querySelectorAll(":checked")].map(({ value }) => value);
  return element;
}

// Holds no field until it is asked to. What was typed stays for the next time that it is.
function reasonOnRequest() {
  const reason = reasonInput();
  const reasonField = field("Reason", reason, "It goes on record with the decision.");
  const element = h("div.stack.tight");
  return Object.assign(element, {
    read: () => (reason.isConnected ? textOf(reason) : null),
    withdraw: () => fill(element),
    ask(cause) {
      fill(element, notice("warning", `${cause} That needs a reason.`), reasonField);
      reason.focus();
    },
  });
}
