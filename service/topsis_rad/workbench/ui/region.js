// A part of the page that is filled from the API. Only the latest request may fill it.

import { fill, h } from "../lib/dom.js";
import { failure, loading } from "./messages.js";

export function region(element = h("div.stack")) {
  let latest = null;
  element.classList.add("region");

  /** `produce(signal)` gives the content. What is there stays, dimmed, until it does. */
  async function show(produce) {
    latest?.abort();
    latest = new AbortController();
    const { signal } = latest;
    element.setAttribute("aria-busy", "true");
    if (!element.hasChildNodes()) fill(element, loading());
    let content;
    try {
      content = await produce(signal);
    } catch (error) {
      if (signal.aborted) return;
      const isTransient = !error.status || error.status === 429 || error.status >= 500;
      content = failure(error, isTransient && (() => show(produce)));
    }
    if (signal.aborted) return;
    keepingFocus(element, () => fill(element, content));
    element.removeAttribute("aria-busy");
  }

  return { element, show };
}

/** An element that fills itself once. */
export function loadOnce(produce) {
  const { element, show } = region();
  show(produce);
  return element;
}

/** Redraws, and hands the focus to the control that has the old one's `name`. */
function keepingFocus(element, redraw) {
  const name = element.contains(document.activeElement) && document.activeElement.name;
  redraw();
  if (name) element.querySelector(`[name="${CSS.escape(name)}"]`)?.focus({ preventScroll: true });
}
