// The controls of one cell: its mark, an abstention, taking it back, and a comment.

import { h, uniqueId } from "../../lib/dom.js";
import { exact } from "../../lib/format.js";
import { nameOf, nameWithUnit } from "../../lib/words.js";
import { button } from "../../ui/buttons.js";
import { numberBox } from "./number-box.js";
import { cellState, hintText, setText } from "./wording.js";

/** Gives { cell, element, update(isLocked), focus(), startTyping() }. */
export function markField(cell, outbox, { bidName, onEnter }) {
  const { criterion, scale } = cell;
  const give = (mark) => {
    cell.setMark(mark);
    outbox.send();
  };
  const { radios, choices } = tapChoices(scale, give);
  const box = numberBox(cell, outbox, onEnter);
  const boxLabel = h("label", radios.length > 0 ? "Other" : "Mark", box);
  // Not one of the radios, so that an arrow key cannot run past the scale into it.
  const abstain = h("button.plain.abstain", { type: "button" }, "Abstain");
  abstain.addEventListener("click", () => give(cell.mark === null ? undefined : null));
  // Such a button goes once it is pressed, so it hands the keyboard's focus on.
  const passingButton = (label, change, kind) => {
    const press = () => {
      change();
      outbox.send();
      (radios[0] ?? abstain).focus({ preventScroll: true });
    };
    return button(label, press, { kind });
  };
  const takeBack = passingButton("Take back", () => cell.takeBack(), "link");
  const ways = h(
    "div.actions",
    passingButton("Save again", () => cell.insist()),
    passingButton("Drop my change", () => cell.revert()),
  );
  const comment = commentBox(cell, outbox);
  const state = h("span.cell-state");
  const hint = h("p.hint", { id: uniqueId() }, hintText(criterion, scale));
  hint.classList.toggle("reversed", criterion.direction === "cost");
  const note = h("p.cell-note", { id: uniqueId() });
  for (const control of [...radios, box, comment])
    control.setAttribute("aria-describedby", note.id);
  const element = h(
    "fieldset.card.mark-field",
    { "aria-label": `${nameOf(criterion)}, ${bidName}`, "aria-describedby": hint.id },
    h("div.mark-head", h("div", h("p.mark-name", nameWithUnit(criterion)), hint), state),
    h("div.mark-controls", choices, h("div.other-ways", boxLabel, abstain, takeBack)),
    comment,
    note,
    ways,
  );
  choices?.addEventListener("keydown", ({ key, ctrlKey, altKey, metaKey }) => {
    if (/^[\d-]$/.test(key) && !(ctrlKey || altKey || metaKey)) startTyping();
  });

  function focus(isForTyping = cell.typed !== null || cell.isOffScale) {
    const radio = radios.find(({ checked }) => checked) ?? radios[0];
    if (radio && (!isForTyping || boxLabel.hidden)) radio.focus({ preventScroll: true });
    else {
      box.focus({ preventScroll: true });
      box.select();
    }
    element.scrollIntoView({ block: "nearest" });
  }

  function startTyping() {
    focus(true);
  }

  function update(isLocked) {
    const { tone, label, reason } = cellState(cell, outbox);
    radios.forEach((radio, index) => {
      radio.checked = scale.choices[index].value === cell.mark && !cell.mistake;
    });
    box.update();
    boxLabel.hidden = !(scale.takesNumbers || cell.isOffScale || cell.typed !== null);
    abstain.setAttribute("aria-pressed", String(cell.mark === null && !cell.mistake));
    takeBack.hidden = isLocked || !(cell.isMarked || cell.mistake);
    ways.hidden = isLocked || !cell.refusal;
    if (comment.value !== cell.comment) comment.value = cell.comment;
    // Not disabled, so that a comment can still be read to its end and copied.
    comment.readOnly = isLocked;
    comment.hidden = isLocked && !cell.comment;
    for (const control of [...radios, box, abstain]) control.disabled = isLocked;
    element.dataset.tone = tone;
    setText(state, label);
    setText(note, reason ?? "");
  }

  return { cell, element, update, focus, startTyping };
}

function tapChoices({ choices, isGraded, takesNumbers }, give) {
  const name = uniqueId();
  const radios = choices.map(({ value }) =>
    h("input", { type: "radio", name, onclick: () => give(value) }),
  );
  const labels = choices.map(({ value, label }, index) => {
    const number = isGraded && takesNumbers && h("small", ` ${exact(value)}`);
    return h("label", radios[index], h("span", label, number));
  });
  const row = h(isGraded ? "div.mark-choices.grades" : "div.mark-choices", labels);
  return { radios, choices: radios.length > 0 ? row : null };
}

function commentBox(cell, outbox) {
  const label = `Comment on ${nameOf(cell.criterion)}`;
  const box = h("textarea", { rows: 2, dir: "auto", placeholder: "Comment", "aria-label": label });
  box.addEventListener("input", () => {
    cell.setComment(box.value);
    outbox.sendSoon();
  });
  box.addEventListener("blur", () => outbox.send());
  return box;
}
