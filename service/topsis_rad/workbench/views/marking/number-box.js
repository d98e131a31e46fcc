// The box in which a mark is typed.

import { writeNumber } from "../../lib/typed-numbers.js";
import { nameOf } from "../../lib/words.js";
import { textInput } from "../../ui/inputs.js";
import { readMark } from "./scales.js";

/** Gives the input, with `update()` added. Enter on a sound mark calls `onEnter`. */
export function numberBox(cell, outbox, onEnter) {
  const { scale, criterion } = cell;
  const box = textInput("", {
    class: "number",
    // A phone's decimal keyboard may have no minus sign.
    inputmode: scale.least >= 0 ? "decimal" : "text",
    enterkeyhint: "next",
    spellcheck: "false",
    placeholder: halfMark(scale),
    "aria-label": `${scale.choices.length > 0 ? "Other mark" : "Mark"} for ${nameOf(criterion)}`,
  });
  // What is being typed is left alone, or a pause after "3," would lose the comma.
  let isTyping = false;
  box.update = () => {
    if (!isTyping) box.value = cell.typed ?? (cell.isOffScale ? writeNumber(cell.mark) : "");
    box.classList.toggle("chosen", cell.isOffScale && !cell.mistake);
    box.setAttribute("aria-invalid", String(Boolean(cell.mistake)));
  };
  box.addEventListener("input", () => {
    isTyping = true;
    cell.type(box.value);
    outbox.sendSoon();
  });
  box.addEventListener("blur", () => {
    isTyping = false;
    // A message that appeared now would move the mark that is about to be tapped.
    if (!readMark(scale, box.value).error) outbox.send();
  });
  box.addEventListener("keydown", (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    outbox.send();
    if (!cell.mistake) onEnter();
  });
  return box;
}

function halfMark({ choices, isGraded }) {
  if (isGraded || choices.length < 2) return null;
  return `e.g. ${choices[Math.floor((choices.length - 1) / 2)].value + 0.5}`;
}
