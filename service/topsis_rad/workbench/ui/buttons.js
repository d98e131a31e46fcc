// Buttons, and links that look like them.

import { h } from "../lib/dom.js";
import { openDialog } from "./dialog.js";
import { failure } from "./messages.js";

/** A button that ignores clicks while its action runs, and shows the failure if there is one. */
export function button(label, action, { kind = "plain", ...attributes } = {}) {
  const element = h(`button.${kind}`, { type: "button", ...attributes }, label);
  element.addEventListener("click", async () => {
    // Not `disabled`, which would drop the keyboard's focus.
    if (element.hasAttribute("aria-busy")) return;
    element.setAttribute("aria-busy", "true");
    try {
      await action();
    } catch (error) {
      openDialog("That did not work", () => failure(error));
    } finally {
      element.removeAttribute("aria-busy");
    }
  });
  return element;
}

/** A button that shows only a symbol, such as ×. `label` is its accessible name. */
export function iconButton(symbol, label, action, attributes) {
  return button(symbol, action, { kind: "sign", "aria-label": label, title: label, ...attributes });
}

export function linkButton(label, href, kind = "plain") {
  return h(`a.button.${kind}`, { href }, label);
}
