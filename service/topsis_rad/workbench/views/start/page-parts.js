// Parts of the pages that belong to no problem.

import { h } from "../../lib/dom.js";
import { address } from "../../lib/router.js";
import { linkButton } from "../../ui/buttons.js";
import { empty } from "../../ui/messages.js";

export function pageTitle(title) {
  return h("div", h("a.back", { href: address("") }, "← All problems"), h("h1", title));
}

export function editorKeyNeeded() {
  const back = linkButton("All problems", address(""));
  return empty("This takes an editor's key", "Yours can read, but not change anything.", back);
}
