// The ordered list of criteria that decide between equal scores.

import { announceChange, h } from "../../../lib/dom.js";
import { ordinal } from "../../../lib/format.js";
import { nameOf } from "../../../lib/words.js";
import { button, iconButton } from "../../../ui/buttons.js";
import { field, select } from "../../../ui/inputs.js";

/** Gives an element whose `read()` lists the keys. A key that is no criterion's is dropped. */
export function tieBreakersEditor(criteria, keys) {
  const list = h("div.stack.tight");
  const options = criteria.map((criterion) => [criterion.key, nameOf(criterion)]);
  const read = () => [...list.children].map(({ choice }) => choice.value);
  const unused = () => criteria.find(({ key }) => !read().includes(key));
  const rearranging = (change) => () => {
    change();
    announceChange(list);
  };

  function addRow(key) {
    const [choice, label] = [select(options, key), h("span")];
    const remove = () => {
      row.remove();
      add.hidden = false;
      add.focus();
    };
    // The neighbour moves, not the row, so that the pressed button keeps the focus.
    const up = () => row.previousSibling && row.after(row.previousSibling);
    const down = () => row.nextSibling && row.before(row.nextSibling);
    const row = h(
      "div.tie-breaker",
      field(label, choice),
      iconButton("↑", "Move this tie breaker up", rearranging(up)),
      iconButton("↓", "Move this tie breaker down", rearranging(down)),
      iconButton("×", "Remove this tie breaker", rearranging(remove)),
    );
    list.append(Object.assign(row, { choice, label }));
    return choice;
  }

  function showOrder() {
    const chosen = read();
    [...list.children].forEach(({ choice, label }, index) => {
      label.textContent = `${ordinal(index + 1)} tie breaker`;
      const isRepeat = chosen.indexOf(choice.value) < index;
      choice.setCustomValidity(isRepeat ? "It is listed already. Choose another." : "");
    });
    add.hidden = !unused();
  }

  const add = button(
    "Add a tie breaker",
    rearranging(() => addRow(unused().key).focus()),
  );
  keys.filter((key) => criteria.some((criterion) => criterion.key === key)).forEach(addRow);
  list.addEventListener("input", showOrder);
  showOrder();
  return Object.assign(h("div.stack.tight", list, h("div.actions.editing", add)), { read });
}
