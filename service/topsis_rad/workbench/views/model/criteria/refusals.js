// Puts the service's refusal of some criteria and groups under the rows that it is about.

import { noticeText } from "../../../lib/api-words.js";

/** Awaits `save()`. `rows` is { criteria, groups }, in the order in which they are sent. */
export async function showAtRows(rows, save) {
  const all = [...rows.criteria, ...rows.groups];
  const named = all.map((row) => row.read());
  for (const row of all) row.refusal.textContent = "";
  try {
    await save();
  } catch (error) {
    const faults = faultsByRow(error, rows);
    const placed = faults.filter(({ row }) => row);
    for (const { row, detail } of placed)
      row.refusal.append(noticeText({ detail, criterion: row.key() }, named), " ");
    placed[0]?.row.name.focus();
    placed[0]?.row.refusal.scrollIntoView({ block: "center" });
    if (placed.length === 0 || placed.length < faults.length) throw error;
  }
}

function faultsByRow({ code, message, faults = [], pointers = [] }, rows) {
  const rowAt = (pointer) => {
    const [, list, index] = /^\/(criteria|groups)\/(\d+)/.exec(pointer) ?? [];
    return rows[list]?.[index];
  };
  if (faults.length > 0)
    return faults.map((detail, index) => ({ detail, row: rowAt(pointers[index]) }));
  if (code !== "range_excludes_values") return [];
  // A conflict has no pointer, but it quotes the key.
  const suspects = rows.criteria.filter((row) => {
    const { key, min, max } = row.read();
    return (min !== row.item.min || max !== row.item.max) && message.includes(JSON.stringify(key));
  });
  return suspects.length === 1 ? [{ detail: message, row: suspects[0] }] : [];
}
