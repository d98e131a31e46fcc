// Modal dialogs, on the browser's own element, which holds the focus and closes on Escape.

import { h, uniqueId } from "../lib/dom.js";

/** Opens a dialog that holds `contentFor(close)`. Resolves to what `close` was given, if anything. */
export function openDialog(title, contentFor, { wide = false } = {}) {
  return new Promise((resolve) => {
    const heading = h("h2", { id: uniqueId() }, title);
    const dialog = h(wide ? "dialog.wide" : "dialog", { "aria-labelledby": heading.id });
    const close = (answer) => {
      dialog.close();
      dialog.remove();
      resolve(answer);
    };
    dialog.addEventListener("close", () => close());
    const cross = { type: "button", "aria-label": "Close", onclick: () => close() };
    dialog.append(heading, h("div.stack", contentFor(close)), h("button.sign.close", cross, "×"));
    document.body.append(dialog);
    dialog.showModal();
  });
}

/** Resolves to true if the user agrees. The focus starts on the safe answer. */
export function confirm(title, text, agree, { kind = "danger", decline = "Cancel" } = {}) {
  return openDialog(title, (close) => [
    h("p", text),
    h(
      "div.actions.end",
      h("button.plain", { type: "button", onclick: () => close(false) }, decline),
      h(`button.${kind}`, { type: "button", onclick: () => close(true) }, agree),
    ),
  ]);
}

export function closeDialogs() {
  for (const dialog of document.querySelectorAll("dialog")) dialog.close();
}
