// Saving an edit. If someone else saved first, the user sees both versions and decides.

import { send } from "../api/http.js";
import { h } from "../lib/dom.js";
import { openDialog } from "./dialog.js";
import { table } from "./table.js";

/**
 * PATCHes `changesTo(resource)`, unless that is no longer the `opened` one, a { body, etag }.
 * `describe(resource)` lists [label, text] pairs, and `mine` is the resource as the user left it.
 * Gives "saved", "discarded" or "editing".
 */
export async function saveEdit(path, { opened, changesTo, query, ...edit }) {
  let current = opened;
  for (;;) {
    try {
      await send("PATCH", path, { body: changesTo(current.body), etag: current.etag, query });
      return "saved";
    } catch (error) {
      if (error.status !== 412) throw error;
    }
    current = await send("GET", path);
    const choice = await showConflict({ opened: opened.body, current: current.body, ...edit });
    if (choice !== "save") return choice ?? "editing";
  }
}

function showConflict({ opened, current, mine, describe, consequence }) {
  const versions = [opened, current, mine].map((resource) => new Map(describe(resource)));
  const labels = [...new Set(versions.flatMap((version) => [...version.keys()]))];
  const differing = labels.filter(
    (label) => new Set(versions.map((version) => version.get(label))).size > 1,
  );
  const column = (label, version) => ({
    label,
    cell: (row) =>
      h(version.get(row) === versions[0].get(row) ? "span" : "mark", version.get(row) ?? "–"),
  });
  const columns = [
    { label: "What", kind: "name", cell: (label) => label },
    column("When you began", versions[0]),
    column("Stored now", versions[1]),
    column("Yours", versions[2]),
  ];
  const contentFor = (close) => {
    const choice = (kind, label, answer) =>
      h(`button.${kind}`, { type: "button", onclick: () => close(answer) }, label);
    return [
      h("p", `Your edit has not been saved yet. ${consequence}`),
      table("The differences", columns, differing),
      h(
        "div.actions.end",
        choice("plain", "Keep editing", "editing"),
        choice("plain", "Discard my edit", "discarded"),
        choice("primary", "Save my edit", "save"),
      ),
    ];
  };
  return openDialog("Someone else changed this meanwhile", contentFor, { wide: true });
}
