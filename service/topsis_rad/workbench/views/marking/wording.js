// What the page says about saving. A tone is plain, saving, saved, waiting or failed.

import { counted } from "../../lib/format.js";
import { nameOf } from "../../lib/words.js";
import { markText, rangeText } from "./scales.js";
import { needsAttention } from "./sheet.js";

const AWAITS_MARK = "This comment is saved once you give a mark or abstain.";
const BETTER = { benefit: "higher is better", cost: "lower is better" };
const STOPS = {
  evaluator_inactive: {
    title: "Marking is closed",
    text: "Your saved marks stand. To change one, ask the chair to open your marking again.",
  },
  evaluator_removed: {
    title: "You are no longer on this committee",
    text: "You were removed, or its tender was deleted. If that is a mistake, ask the chair.",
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
  if (cell.fault || (cell.isUnsaved && stop)) {
    const { mark } = cell.stored;
    const kept = mark !== undefined && `What is saved is ${markText(cell.scale, mark)}.`;
    const reason = [cell.fault, kept].filter(Boolean).join(" ");
    return { tone: "failed", label: "Not saved", reason };
  }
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
  const place = ({ bid, criterion }) => `${nameOf(bid)}, ${nameOf(criterion)}`;
  if (faulty) {
    const reason = `${place(faulty)}: ${faulty.mistake ?? "This change needs another look."}`;
    return { tone: "failed", label: notSaved(held), reason };
  }
  if (held.length < unsaved.length) return { tone: "saving", label: "Saving…" };
  return {
    tone: "waiting",
    label: notSaved(held),
    reason: `${place(held[0])}: The comment needs a mark.`,
  };
}

/** Such as "0 to 5, higher is better". */
export function hintText({ direction }, scale) {
  const parts = scale.takesNumbers ? [rangeText(scale), BETTER[direction]] : [];
  return parts
    .filter(Boolean)
    .join(", ")
    .replace(/^./, (first) => first.toUpperCase());
}

/** Changes a text only if it differs, so that a screen reader does not say it again. */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}
