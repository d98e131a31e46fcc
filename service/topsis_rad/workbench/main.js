// Draws the view that the address names, whenever the address changes.

import { isEvaluator, noteRefusedKey, openSession } from "./api/session.js";
import { h } from "./lib/dom.js";
import { currentPlace, onRefresh } from "./lib/router.js";
import { forgetUnsaved, hasUnsaved } from "./lib/unsaved.js";
import { showAccount } from "./shell/account.js";
import { endSaving, mayLeave } from "./shell/leaving.js";
import { drawPlace } from "./shell/places.js";
import { closeDialogs } from "./ui/dialog.js";
import { region } from "./ui/region.js";
import { ownPage } from "./views/marking/own-page.js";

const main = document.getElementById("main");
const screen = region(h("div"));
let shownPath = null;

async function draw() {
  const place = currentPlace();
  closeDialogs();
  forgetUnsaved();
  endSaving();
  await screen.show((signal) => drawForKey(place, signal));
  if (shownPath !== null && shownPath !== place.path) {
    scrollTo(0, 0);
    main.focus({ preventScroll: true });
  }
  shownPath = place.path;
}

/** An evaluator has one page, whatever the address. */
async function drawForKey(place, signal) {
  try {
    const session = await openSession(signal);
    if (isEvaluator()) {
      showAccount(session);
      return await ownPage(session, place, signal);
    }
  } catch (error) {
    if (error.status !== 401) throw error;
    noteRefusedKey(error);
  }
  return drawPlace(place, signal);
}

async function onHashChange({ oldURL, newURL }) {
  if (hasUnsaved()) {
    history.replaceState(null, "", oldURL);
    if (!(await mayLeave())) return;
    history.replaceState(null, "", newURL);
  }
  draw();
}

main.append(screen.element);
onRefresh(draw);
addEventListener("hashchange", onHashChange);
addEventListener("beforeunload", (event) => hasUnsaved() && event.preventDefault());
document.getElementById("skip").addEventListener("click", () => main.focus());
// A file dropped beside its target would otherwise replace the page.
for (const type of ["dragover", "drop"]) {
  addEventListener(
    type,
    (event) => event.dataTransfer.types.includes("Files") && event.preventDefault(),
  );
}
draw();
