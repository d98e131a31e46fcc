// The controls of one cell: its mark, an abstention, taking it back, and a comment.

import { h, uniqueId } from "../../lib/dom.js";
import { exact } from "../../lib/format.js";
import { writeNumber } from "../../lib/typed-numbers.js";
import { nameOf, nameWithUnit } from "../../lib/words.js";
import { button } from "../../ui/buttons.js";
import { textInput } from "../../ui/inputs.js";
import { choiceFor, rangeText } from "./scales.js";
import { cellState, setText } from "./wording.js";

const BETTER = { benefit: "higher is better", cost: "lower is better" };

/** Gives { cell, element, update(isLocked), focus() }. Enter in its number box calls `onEnter`. */
export function markField(cell, outbox, onEnter) {
  const { criterion, scale } = cell;
  const name = nameOf(criterion);
  const [group, titleId, hintId, noteId] = Array.from({ length: 4 }, uniqueId);
  const give = (mark) => {
    cell.setMark(mark);
    outbox.send();
  };
  const radio = (mark) =>
    h("input", {
      type: "radio",
      name: group,
      onchange: () => give(mark),
      "aria-describedby": noteId,
    });
  const radios = new Map(scale.choices.map(({ value }) => [value, radio(value)]));
  const choice = ({ value, label }) =>
    h(
      "label",
      radios.get(value),
      h("span", label, scale.isGraded && scale.takesNumbers && h("small", ` ${exact(value)}`)),
    );
  const box = numberBox(cell, outbox, onEnter, `${hintId} ${noteId}`);
  const boxLabel = h("label", h("span", radios.size > 0 ? "Other" : "Mark"), box);
  // Not one of the radios, so that an arrow key cannot run past the scale into it.
  const abstain = h("button.plain.abstain", { type: "button" }, "Abstain");
  abstain.addEventListener("click", () => give(cell.mark === null ? undefined : null));
  const takeBack = button("Take back", () => leaving(() => give(undefined)), { kind: "link" });
  const comment = commentBox(cell, outbox, `Comment on ${name}`, noteId);
  const state = h("span.cell-state");
  const note = h("p.cell-note", { id: noteId });
  const settle = (change) => () =>
    leaving(() => {
      change();
      outbox.send();
    });
  const ways = h(
    "div.actions",
    button(
      "Save again",
      settle(() => Object.assign(cell, { refusal: null })),
    ),
    button(
      "Drop my change",
      settle(() => cell.revert()),
    ),
  );
  const element = h(
    "fieldset.card.mark-field",
    { "aria-labelledby": titleId, "aria-describedby": hintId },
    h(
      "div.mark-head",
      h("div", h("p.mark-name", { id: titleId }, nameWithUnit(criterion)), hint(cell, hintId)),
      state,
    ),
    h(
      "div.mark-controls",
      radios.size > 0 &&
        h(
          scale.isGraded ? "div.mark-choices.grades" : "div.mark-choices",
          scale.choices.map(choice),
        ),
      h("div.other-ways", boxLabel, abstain, takeBack),
    ),
    comment,
    note,
    ways,
  );

  function focus() {
    const tapped = radios.get(cell.mark) ?? [...radios.values()][0];
    const target = cell.mistake || !tapped || (box.value && !boxLabel.hidden) ? box : tapped;
    target.focus({ preventScroll: true });
    element.scrollIntoView({ block: "nearest" });
  }

  /** Runs the action of a button that then goes, and keeps the keyboard's focus in the field. */
  function leaving(action) {
    action();
    ([...radios.values()][0] ?? abstain).focus({ preventScroll: true });
  }

  function update(isLocked) {
    const isInBox = typeof cell.mark === "number" && !choiceFor(scale, cell.mark);
    const { tone, label, reason } = cellState(cell, outbox);
    for (const [value, input] of radios) input.checked = value === cell.mark && !cell.mistake;
    box.show(isInBox ? writeNumber(cell.mark) : "");
    box.classList.toggle("chosen", isInBox && !cell.mistake);
    box.setAttribute("aria-invalid", String(Boolean(cell.fault)));
    boxLabel.hidden = !(scale.takesNumbers || isInBox || cell.typed !== null);
    abstain.setAttribute("aria-pressed", String(cell.mark === null));
    takeBack.hidden = isLocked || !(cell.isMarked || cell.mistake);
    ways.hidden = isLocked || !cell.refusal;
    if (comment.value !== cell.comment) comment.value = cell.comment;
    // Not disabled, so that a comment can still be read to its end and copied.
    comment.readOnly = isLocked;
    comment.hidden = isLocked && !cell.comment;
    for (const control of [...radios.values(), box, abstain]) control.disabled = isLocked;
    element.dataset.tone = tone;
    setText(state, label);
    setText(note, reason ?? "");
  }

  return { cell, element, update, focus, box: scale.takesNumbers ? box : null };
}

function hint({ criterion, scale }, id) {
  const parts = scale.takesNumbers ? [rangeText(scale), BETTER[criterion.direction]] : [];
  const text = parts.filter(Boolean).join(", ");
  const isReversed = criterion.direction === "cost";
  return h(
    isReversed ? "p.hint.reversed" : "p.hint",
    { id },
    text.replace(/^./, (first) => first.toUpperCase()),
  );
}

function numberBox(cell, outbox, onEnter, describedBy) {
  const { scale, criterion } = cell;
  const half =
    scale.choices.length > 1 && scale.choices[Math.floor((scale.choices.length - 1) / 2)];
  const box = textInput("", {
    class: "number",
    // A phone's decimal keyboard may have no minus sign.
    inputmode: scale.least >= 0 ? "decimal" : "text",
    enterkeyhint: "next",
    spellcheck: "false",
    placeholder: half && !scale.isGraded && `e.g. ${half.value + 0.5}`,
    "aria-label": `${scale.choices.length > 0 ? "Other mark" : "Mark"} for ${nameOf(criterion)}`,
    "aria-describedby": describedBy,
  });
  // What is being typed is left alone, or a pause after "3," would lose the comma.
  let isTyping = false;
  box.show = (text) => {
    if (!isTyping) box.value = cell.typed ?? text;
  };
  box.addEventListener("input", () => {
    isTyping = true;
    cell.type(box.value);
    outbox.sendSoon();
  });
  box.addEventListener("blur", () => {
    isTyping = false;
    outbox.send();
  });
  box.addEventListener("keydown", (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    outbox.send();
    if (!cell.mistake) onEnter();
  });
  return box;
}

function commentBox(cell, outbox, label, describedBy) {
  const box = h("textarea", {
    rows: 2,
    dir: "auto",
    placeholder: "Comment",
    "aria-label": label,
    "aria-describedby": describedBy,
  });
  box.addEventListener("input", () => {
    cell.setComment(box.value);
    outbox.sendSoon();
  });
  box.addEventListener("blur", () => outbox.send());
  return box;
}
