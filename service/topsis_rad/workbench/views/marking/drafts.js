// Keeps unsaved edits in this tab's storage. A phone may reload a tab without asking, and a key
// may have to be replaced.

import { inStorage } from "../../api/key.js";

export function keepDrafts(sheet, cells = sheet.unsaved) {
  const drafts = JSON.stringify(cells.map((cell) => [cell.id, cell.toDraft()]));
  const name = storageName(sheet);
  inStorage((storage) => (cells.length ? storage.setItem(name, drafts) : storage.removeItem(name)));
}

export function forgetDrafts(sheet) {
  keepDrafts(sheet, []);
}

export function restoreDrafts(sheet) {
  const drafts = new Map(inStorage((storage) => JSON.parse(storage.getItem(storageName(sheet)))));
  for (const cell of sheet.cells) {
    if (drafts.has(cell.id)) cell.restore(drafts.get(cell.id));
  }
}

function storageName({ whose, evaluatorName }) {
  return `topsis-rad drafts ${JSON.stringify([whose.problemId, evaluatorName, whose.period])}`;
}
