// An editable list of names with a number each: standings, or grades.

import { announceChange, h } from "../lib/dom.js";
import { button, iconButton } from "./buttons.js";
import { field, numberInput, textInput } from "./inputs.js";

/** Gives an element whose `read()` lists the [name, number] pairs. */
export function pairsEditor(pairs, { nameLabel, numberLabel, noun, bounds }) {
  const list = h("div.stack.tight");
  const changed = () => announceChange(list);

  function addRow([name, number]) {
    const nameInput = textInput(name, { required: true, maxlength: 200 });
    const numberBox = numberInput(number, { required: true, ...bounds });
    const remove = iconButton("×", `Remove this ${noun}`, () => {
      row.remove();
      add.focus();
      changed();
    });
    const row = h("div.pair", field(nameLabel, nameInput), field(numberLabel, numberBox), remove);
    row.read = () => [nameInput.value.trim(), numberBox.read()];
    list.append(row);
    return nameInput;
  }

  const add = button(`Add a ${noun}`, () => {
    addRow(["", null]).focus();
    changed();
  });
  pairs.forEach(addRow);
  const element = h("div.stack.tight", list, h("div.actions.editing", add));
  element.read = () => [...list.children].map((row) => row.read());
  return element;
}
