// A problem's name and description, for a new problem and for a stored one.

import { h } from "../../../lib/dom.js";
import { card } from "../../../ui/card.js";
import { field, textInput, textOf } from "../../../ui/inputs.js";

export function aboutEditor({ name, description }, actions) {
  const nameInput = textInput(name, { required: true, maxlength: 500 });
  const text = h("textarea", { rows: 1, maxlength: 10_000, value: description ?? "" });
  const element = card(
    { title: "What is being bought", actions },
    h("div.columns", field("Name", nameInput), field("Description", text)),
  );
  element.read = () => ({ name: nameInput.value.trim(), description: textOf(text) });
  return element;
}
