// Whether everything is saved, why not, and what to do about it.

import { signOut } from "../../api/session.js";
import { fill, h } from "../../lib/dom.js";
import { refresh } from "../../lib/router.js";
import { button } from "../../ui/buttons.js";
import { notice } from "../../ui/messages.js";
import { needsAttention } from "./sheet.js";
import { setText, sheetState, stopText } from "./wording.js";

/** Gives { label, trouble, spoken, update() }. `show(cell)` brings a cell into sight. */
export function saveState(sheet, outbox, show) {
  const label = h("span.save-state");
  const spoken = h("p.unseen", { role: "status" });
  const reason = h("span");
  const firstHeld = () => {
    const held = sheet.unsaved.filter(needsAttention);
    return held.find((cell) => cell.fault) ?? held[0] ?? sheet.unsaved[0];
  };
  const retry = button("Try now", () => void outbox.retry(), { kind: "link" });
  const find = button("Show", () => show(firstHeld()), { kind: "link" });
  const trouble = h("p.save-trouble", reason, retry, find);

  function update() {
    const state = sheetState(sheet.unsaved, outbox);
    setText(label, state.label);
    setText(reason, state.reason ?? "");
    label.dataset.tone = state.tone;
    trouble.dataset.tone = state.tone;
    trouble.hidden = !state.reason;
    retry.hidden = !outbox.setback;
    find.hidden = !retry.hidden;
    setText(spoken, state.tone === "saving" ? "" : `${state.label}. ${state.reason ?? ""}`);
  }

  return { label, trouble, spoken, update };
}

/** Gives { element, update() }, which says why no more can be saved, if that is so. */
export function stopNotice(outbox, checkAgain) {
  const element = h("div");
  let shown = null;

  function update() {
    const { stop } = outbox;
    if (stop === shown) return;
    shown = stop;
    fill(element, stop && describe(stop));
    if (stop && outbox.sheet.unsaved.length > 0) element.scrollIntoView({ block: "center" });
  }

  function describe(stop) {
    const { title, text } = stopText(stop);
    const isKeyAtFault = stop.status === 401;
    const signInAgain = () => {
      signOut();
      refresh();
    };
    return notice(
      stop.code === "evaluator_inactive" && outbox.sheet.unsaved.length === 0 ? "info" : "error",
      h("h2", title),
      h("p", text, isKeyAtFault && " What is not saved waits in this tab until you sign in again."),
      isKeyAtFault && button("Sign in again", signInAgain),
      stop.code === "evaluator_inactive" && button("Check again", checkAgain),
    );
  }

  return { element, update };
}
