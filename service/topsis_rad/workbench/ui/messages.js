// What the page says about its own state: notices, failures, emptiness, waiting and success.

import { signOut } from "../api/session.js";
import { noticeText } from "../lib/api-words.js";
import { h } from "../lib/dom.js";
import { refresh } from "../lib/router.js";

const TOAST_MILLISECONDS = 5_000;
const MOST_FAULTS = 8;

/** A boxed message. The kind is info, warning or error. */
export function notice(kind, ...content) {
  return h(`div.notice.${kind}`, { role: kind === "error" ? "alert" : null }, h("div", content));
}

export function sentences(texts) {
  return texts.length === 1
    ? texts[0]
    : h(
        "ul.sentences",
        texts.map((text) => h("li", text)),
      );
}

/** A notice of the API's `warnings`, if there are any, on a problem or an evaluation. */
export function warnings(found, { criteria = [], groups = [] } = {}) {
  const named = [...criteria, ...groups];
  return (
    found.length > 0 && notice("warning", sentences(found.map((each) => noticeText(each, named))))
  );
}

export function failure(error, retry) {
  // An error with no status is a fault of the page, which belongs in the console too.
  if (error.status === undefined) reportError(error);
  if (error.status === 401) return keyNeeded();
  const faults = error.faults?.slice(0, MOST_FAULTS) ?? [];
  return notice(
    "error",
    faults.length > 1 ? sentences(faults) : error.message,
    retry && h("button.link.after-text", { type: "button", onclick: retry }, "Try again"),
  );
}

// Signing in draws the view afresh, so it waits for the user, who may have an edit to copy.
function keyNeeded() {
  const onclick = () => {
    signOut();
    refresh();
  };
  return notice(
    "error",
    "The service needs a valid API key. If you had one, it has expired or was revoked.",
    h("button.link.after-text", { type: "button", onclick }, "Sign in again"),
  );
}

export function empty(title, text, ...actions) {
  return h("div.empty", h("h2", title), h("p", text), h("div.actions", actions));
}

export function loading() {
  return h("div.loading", { role: "status" }, "Loading…");
}

export function toast(text) {
  const element = h("p.toast", text);
  document.getElementById("toasts").replaceChildren(element);
  setTimeout(() => element.remove(), TOAST_MILLISECONDS);
}

/** A small coloured label. The tone is good, bad, warning or plain. */
export function badge(tone, text) {
  return h(`span.badge.${tone}`, text);
}
