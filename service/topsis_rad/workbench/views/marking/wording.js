// What the page says about saving. A tone is plain, saving, saved, waiting or failed.

import { counted } from "../../lib/format.js";
import { needsAttention } from "./sheet.js";

const AWAITS_MARK = "This comment is saved once you give a mark or abstain.";
const STOPS = {
  evaluator_inactive: {
    title: "Marking is closed",
    text: "Your saved marks stand. To change one, ask the chair to open your marking again.",
  },
  evaluator_removed: {
    title: "You are no longer on this committee",
    text: "Your key cannot give marks any more. If that is a mistake, ask the chair.",
  },
  401: {
    title: "Your key is no longer accepted",
    text: "It has expired or was revoked. Ask the chair for a new one.",
  },
  404: { title: "This tender is no longer here", text: "It was deleted. Ask the chair." },
};

/** Gives { title, text } for a refusal that stops all saving. */
export function stopText({ code, status, message }) {
  return STOPS[code] ?? STOPS[status] ?? { title: "You cannot give marks here", text: message };
}

/** Gives { tone, label, reason }. */
export function cellState(cell, { stop, setback }) {
  if (cell.fault) return { tone: "failed", label: "Not saved", reason: cell.fault };
  if (cell.isUnsaved && stop) return { tone: "failed", label: "Not saved" };
  if (cell.awaitsMark) return { tone: "waiting", label: "Needs a mark", reason: AWAITS_MARK };
  if (cell.isUnsaved && setback) return { tone: "waiting", label: "Not saved yet" };
  if (cell.isUnsaved) return { tone: "saving", label: "Saving…" };
  if (!cell.isMarked) return { tone: "plain", label: "To mark" };
  return { tone: "saved", label: cell.mark === null ? "Abstained" : "Saved" };
}

/** Gives { tone, label, reason } for the whole sheet, of which these cells are unsaved. */
export function sheetState(unsaved, { stop, setback }) {
  if (unsaved.length === 0) return { tone: "saved", label: "All saved" };
  const notSaved = (cells) => `${counted(cells.length, "change")} not saved`;
  if (stop) return { tone: "failed", label: notSaved(unsaved), reason: `${stopText(stop).title}.` };
  if (setback) {
    const cause = setback.status ? "The service cannot take it just now." : "No connection.";
    return { tone: "waiting", label: notSaved(unsaved), reason: `${cause} Trying again…` };
  }
  const held = unsaved.filter(needsAttention);
  const faulty = held.find((cell) => cell.fault);
  if (faulty)
    return {
      tone: "failed",
      label: notSaved(held),
      reason: faulty.mistake ?? "The service did not take it.",
    };
  if (held.length < unsaved.length) return { tone: "saving", label: "Saving…" };
  return { tone: "waiting", label: notSaved(held), reason: "A comment needs its mark." };
}

/** Changes a text only if it differs, so that a screen reader does not say it again. */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}
