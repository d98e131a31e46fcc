// The page on which one evaluator's marks are given. It saves as they go.

import { Refusal } from "../../api/http.js";
import { mayEdit } from "../../api/session.js";
import { h } from "../../lib/dom.js";
import { count, counted } from "../../lib/format.js";
import { periodText } from "../../lib/periods.js";
import { currentPlace, remember } from "../../lib/router.js";
import { watchUnsaved } from "../../lib/unsaved.js";
import { mayLeave, whenLeaving } from "../../shell/leaving.js";
import { empty, notice } from "../../ui/messages.js";
import { region } from "../../ui/region.js";
import { bidPages } from "./bids.js";
import { forgetDrafts, keepDrafts, restoreDrafts } from "./drafts.js";
import { Outbox, stopsSaving } from "./outbox.js";
import { periodChoice } from "./period-choice.js";
import { saveState, stopNotice } from "./save-state.js";
import { isOutstanding, Sheet } from "./sheet.js";
import { setText } from "./wording.js";
import { workbookCard } from "./workbook.js";

const CLOSED = new Refusal({ status: 403, code: "evaluator_inactive" });

/**
 * `evaluator` is a name, or undefined for an evaluator's own key. The page keeps its `period` and
 * its `bid` in the address. With a name it has no h1, since it stands in a problem's frame.
 */
export async function markingPage({ problemId, evaluator, signal }) {
  const { element, show } = region(h("div.marking.stack"));
  const read = (period, until) => Sheet.read({ problemId, evaluator, period }, until);
  const reopen = (period) =>
    show(async (until) => {
      const sheet = await read(period, until);
      remember({ period });
      return sheetPage(sheet, reopen);
    });
  let misfit = null;
  const asked = currentPlace().query.get("period") || undefined;
  const first = await read(asked, signal).catch((error) => {
    if (!asked || error.status !== 422) throw error;
    misfit = notice("warning", `The address names ${asked}, which is no period of this sheet.`);
    return read(undefined, signal);
  });
  // The default period can move, and a reload must not move with it.
  remember({ period: first.whose.period });
  await show(() => [misfit, sheetPage(first, reopen)]);
  return element;
}

function sheetPage(sheet, reopen) {
  const { evaluator, period } = sheet.whose;
  const isOwn = evaluator === undefined;
  if (isOwn) document.title = `Marking · ${sheet.title} · topsis-rad`;
  const head = pageHead(sheet, async (chosen) => (await mayLeave()) && reopen(chosen));
  if (sheet.cells.length === 0) {
    return [
      head,
      empty("Nothing to mark yet", "There are no bids, or no criteria to mark them on."),
    ];
  }

  restoreDrafts(sheet);
  const signal = whenLeaving({ finish: () => outbox.retry(), discard: () => forgetDrafts(sheet) });
  const outbox = new Outbox(sheet, signal, update);
  const isLocked = () => Boolean(outbox.stop) || !(isOwn || mayEdit());
  const bids = bidPages(sheet, outbox, isLocked);
  const state = saveState(sheet, outbox, bids.show);
  const stopped = stopNotice(outbox, catchUp);
  const progress = progressOf(sheet);
  const workbook = workbookCard(sheet, catchUp);

  function update() {
    if (signal.aborted) return;
    keepDrafts(sheet);
    for (const part of [bids, state, stopped, progress]) part.update();
    workbook.hidden = isLocked();
  }

  function resume() {
    outbox.stop = isOwn && !sheet.isActive ? CLOSED : null;
    outbox.retry();
  }

  /** Shows what was saved elsewhere, and what the chair has changed. */
  async function catchUp() {
    try {
      const isAlike = await sheet.readAgain(signal);
      if (!isAlike && sheet.unsaved.length === 0) await reopen(period);
      else resume();
    } catch (error) {
      if (!stopsSaving(error)) throw error;
      outbox.stop = error;
      update();
    }
  }

  onReturn(catchUp, signal);
  document.addEventListener("visibilitychange", () => outbox.send(), { signal });
  addEventListener("online", () => outbox.retry(), { signal });
  watchUnsaved(() => !signal.aborted && sheet.unsaved.length > 0);
  resume();
  return [
    head,
    stopped.element,
    !isOwn && !sheet.isActive && notice("info", `Marking is closed for ${evaluator}'s own key.`),
    h(
      "div.marking-bar",
      bids.chooser,
      h("div.marking-standing", progress.text, state.label, progress.bar),
      state.spoken,
    ),
    bids.element,
    workbook,
    state.trouble,
  ];
}

/** Runs an action when the user comes back to the page. If it fails, the next return will do. */
function onReturn(action, signal) {
  let isRunning = false;
  const run = async () => {
    if (document.hidden || isRunning) return;
    isRunning = true;
    try {
      await action();
    } catch (error) {
      if (!(error instanceof Refusal || signal.aborted)) throw error;
    } finally {
      isRunning = false;
    }
  };
  document.addEventListener("visibilitychange", run, { signal });
  addEventListener("focus", run, { signal });
}

function pageHead({ whose, title, evaluatorName }, onPeriod) {
  const name = h("strong", evaluatorName);
  const when = whose.period && [" for ", h("strong", periodText(whose.period))];
  const lead = "Each mark is saved as you give it.";
  return h(
    "header.title-row",
    whose.evaluator === undefined
      ? h("div", h("h1", title), h("p.muted", "You are marking as ", name, when, ". ", lead))
      : h("p.muted", "These are the marks of ", name, when, ". ", mayEdit() && lead),
    whose.period && h("div.actions", periodChoice(whose.period, onPeriod)),
  );
}

function progressOf({ cells, whose }) {
  const bar = h("progress", { max: cells.length, "aria-hidden": "true" });
  const text = h("span");
  const update = () => {
    const left = cells.filter(isOutstanding).length;
    bar.value = cells.length - left;
    const done = left
      ? `${count(left)} of ${counted(cells.length, "mark")} left`
      : "Nothing left to mark";
    // Whose marks they are, and of when, must stay in sight once the heading has scrolled away.
    const parts = [whose.evaluator, whose.period && periodText(whose.period), done];
    setText(text, parts.filter(Boolean).join(" · "));
  };
  return { text, bar, update };
}
