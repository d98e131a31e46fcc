// Leaving a view that may hold unsaved work.

import { hasUnsaved } from "../lib/unsaved.js";
import { confirm } from "../ui/dialog.js";

const LONGEST_WAIT = 2_000;

let saver = null;

/**
 * For a view that saves by itself. `finish()` resolves once it has saved what it can, and
 * `discard()` drops the rest. Gives a signal that aborts when another view takes its place.
 */
export function whenLeaving({ finish, discard }) {
  endSaving();
  saver = { finish, discard, controller: new AbortController() };
  return saver.controller.signal;
}

export function endSaving() {
  saver?.controller.abort();
  saver = null;
}

/** Gives a view that saves by itself a moment to finish. */
export async function finishSaving() {
  if (!saver) return;
  await Promise.race([saver.finish(), new Promise((done) => setTimeout(done, LONGEST_WAIT))]);
}

/** Resolves to true if nothing would be lost, or the user agrees to lose it. */
export async function mayLeave() {
  await finishSaving();
  if (!hasUnsaved()) return true;
  const text = "The changes that you made here have not been saved.";
  const options = { decline: "Stay" };
  if (!(await confirm("Leave without saving?", text, "Discard the changes", options))) return false;
  saver?.discard();
  endSaving();
  return true;
}
