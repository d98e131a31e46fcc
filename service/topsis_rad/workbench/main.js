// Draws the view that the address names, whenever the address changes.

import { h } from "./lib/dom.js";
import { currentPlace, onRefresh } from "./lib/router.js";
import { forgetUnsaved, hasUnsaved } from "./lib/unsaved.js";
import { drawPlace } from "./shell/places.js";
import { closeDialogs, confirm } from "./ui/dialog.js";
import { region } from "./ui/region.js";

const main = document.getElementById("main");
const screen = region(h("div"));
let shownPath = null;

async function draw() {
  const place = currentPlace();
  closeDialogs();
  forgetUnsaved();
  await screen.show((signal) => drawPlace(place, signal));
  if (shownPath !== null && shownPath !== place.path) {
    scrollTo(0, 0);
    main.focus({ preventScroll: true });
  }
  shownPath = place.path;
}

async function onHashChange({ oldURL, newURL }) {
  if (hasUnsaved()) {
    history.replaceState(null, "", oldURL);
    const text = "The changes that you made here have not been saved.";
    const options = { decline: "Stay" };
    if (!(await confirm("Leave without saving?", text, "Discard the changes", options))) return;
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
