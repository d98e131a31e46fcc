// Forms that check their fields, submit once, and keep what was typed when the API refuses.

import { fill, h } from "../lib/dom.js";
import { openDialog } from "./dialog.js";
import { showFault } from "./inputs.js";
import { failure } from "./messages.js";

/** Builds a form. `onSubmit` is given the button that was pressed. */
export function form({ content, actions, onSubmit, footer = "div.actions.end" }) {
  const refusal = h("div.refusal");
  const element = h("form.stack", { novalidate: true }, content, refusal, h(footer, actions));
  element.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (element.hasAttribute("aria-busy") || !checkFields(element)) return;
    fill(refusal);
    element.setAttribute("aria-busy", "true");
    try {
      await onSubmit(event.submitter);
    } catch (error) {
      fill(refusal, failure(error)).scrollIntoView({ block: "center" });
    } finally {
      element.removeAttribute("aria-busy");
    }
  });
  return element;
}

/** Shows every fault under `root`, moves to the first, and says whether there were none. */
export function checkFields(root) {
  const controls = [...root.querySelectorAll("input, select, textarea")];
  const faulty = controls.filter((control) => control.willValidate && !showFault(control));
  faulty[0]?.focus();
  return faulty.length === 0;
}

export function submitButton(label, kind = "primary") {
  return h(`button.${kind}`, { type: "submit" }, label);
}

/** Opens a form in a dialog, which closes with what `onSubmit` gives, unless that is false. */
export function formDialog(title, { content, submit, extra, onSubmit, wide }) {
  const contentFor = (close) => {
    const cancel = h("button.plain", { type: "button", onclick: () => close() }, "Cancel");
    return form({
      content,
      actions: [submitButton(submit), extra?.(close), cancel],
      footer: "div.actions.reversed",
      async onSubmit(pressed) {
        const answer = await onSubmit(pressed);
        if (answer !== false) close(answer);
      },
    });
  };
  return openDialog(title, contentFor, { wide });
}
