// Inputs. Each gives its element; those for numbers add `read()` and `write(value)` to it.

import { fill, h, uniqueId } from "../lib/dom.js";
import { exact } from "../lib/format.js";
import { addressWith, go } from "../lib/router.js";
import { readNumber, writeNumber } from "../lib/typed-numbers.js";
import { gradesOf } from "../lib/words.js";

/** A labelled control, with room for a hint and for its fault. */
export function field(label, control, hint) {
  control.id ||= uniqueId();
  const message = h("span.fault", { id: uniqueId() });
  const note = hint && h("span.hint", { id: uniqueId() }, hint);
  control.setAttribute("aria-describedby", note ? `${note.id} ${message.id}` : message.id);
  control.addEventListener("change", () => showFault(control));
  control.addEventListener("input", () => message.textContent && showFault(control));
  return h("div.field", h("label", { for: control.id }, label), control, note, message);
}

/** A field whose label goes on, for a screen reader, to name its row. */
export function rowField(label, row, control) {
  return field([label, h("span.unseen", ` of ${row}`)], control);
}

/** Shows or clears a control's fault, and says whether it is valid. */
export function showFault(control) {
  const { valid, valueMissing, customError } = control.validity;
  const message = control.closest(".field")?.querySelector(".fault");
  const text = valueMissing && !customError ? "This is needed." : control.validationMessage;
  if (message) message.textContent = valid ? "" : text;
  control.setAttribute("aria-invalid", String(!valid));
  return valid;
}

export function textInput(value, attributes) {
  return h("input", { type: "text", autocomplete: "off", value: value ?? "", ...attributes });
}

/** A box for a reason that goes on record, which may not be blank. */
export function reasonInput(value) {
  return textInput(value, { required: true, pattern: ".*\\S.*", maxlength: 10_000 });
}

/** An input's text, or null if there is none. */
export function textOf(input) {
  return input.value.trim() || null;
}

/** A box for a number. `read()` gives null if it is empty, and undefined if it is faulty. */
export function numberInput(value, options = {}) {
  const { least = -Infinity, most = Infinity, isWhole = false, ...attributes } = options;
  // Not type="number", which reports a text that it cannot read as empty.
  const input = textInput("", { class: "number", spellcheck: "false", ...attributes });
  const reading = () => {
    const found = readNumber(input.value);
    if (typeof found.value !== "number") return found;
    if (isWhole && !Number.isInteger(found.value)) return { error: "Type a whole number." };
    if (found.value < least) return { error: `It cannot be below ${exact(least)}.` };
    return found.value > most ? { error: `It cannot be above ${exact(most)}.` } : found;
  };
  const check = () => input.setCustomValidity(reading().error ?? "");
  input.addEventListener("input", check);
  input.read = () => reading().value;
  input.setPlaceholder = (text) => input.setAttribute("placeholder", text);
  input.write = (number) => {
    input.value = writeNumber(number);
    check();
    if (input.isConnected) showFault(input);
  };
  input.write(value);
  return input;
}

/** For a value on a criterion: a choice of its grades if it has any, or else a number. */
export function valueInput(criterion, value, { placeholder = "", bounds, ...attributes } = {}) {
  const grades = gradesOf(criterion);
  if (grades.length === 0) return numberInput(value, { placeholder, ...bounds, ...attributes });
  const input = h("select", attributes);
  input.read = () => (input.value === "" ? null : Number(input.value));
  input.setPlaceholder = (text) => {
    placeholder = text;
    input.options[0].textContent = text;
  };
  input.write = (number) => {
    const isOther = typeof number === "number" && grades.every(([, grade]) => grade !== number);
    const all = [[placeholder, ""], ...grades, ...(isOther ? [[exact(number), number]] : [])];
    fill(
      input,
      all.map(([label, grade]) => h("option", { value: grade }, label)),
    );
    input.value = number ?? "";
    if (input.isConnected) showFault(input);
  };
  input.write(value);
  return input;
}

/** A drop-down list. The options are [value, label] pairs. */
export function select(options, chosen, { onChoose, ...attributes } = {}) {
  const option = ([value, label]) =>
    h("option", { value, selected: String(value) === String(chosen) }, label);
  const onchange = onChoose && ((event) => onChoose(event.target.value));
  return h("select", { onchange, ...attributes }, options.map(option));
}

export function checkbox(label, checked, onToggle, attributes) {
  const onchange = (event) => onToggle(event.target.checked);
  return h(
    "label.check",
    h("input", { type: "checkbox", checked, onchange, ...attributes }),
    label,
  );
}

/** A choice that lives in the address, under `name`. Gives { element, value }. */
export function addressChoice(label, name, options, query, fallback = options[0][0]) {
  const [value] = options.find(([known]) => String(known) === query.get(name)) ?? [fallback];
  const onChoose = (chosen) => go(addressWith({ [name]: chosen || null }));
  return { element: field(label, select(options, value, { name, onChoose })), value };
}

/** A switch that lives in the address. Gives { element, value }. */
export function addressSwitch(label, name, query) {
  const onToggle = (isOn) => go(addressWith({ [name]: isOn ? 1 : null }));
  const value = query.has(name);
  return { element: checkbox(label, value, onToggle, { name, role: "switch" }), value };
}
