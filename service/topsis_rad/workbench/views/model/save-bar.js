// A form over a whole view, with a bar that says whether it holds unsaved changes.

import { h } from "../../lib/dom.js";
import { refresh } from "../../lib/router.js";
import { forgetUnsaved, watchUnsaved } from "../../lib/unsaved.js";
import { button } from "../../ui/buttons.js";
import { form, submitButton } from "../../ui/form.js";
import { toast } from "../../ui/messages.js";

/** Wraps the content in a form with a save bar. With no `onSubmit` it is read-only. */
export function editingForm(content, { submit, onSubmit, isNew = false }) {
  const fields = h("fieldset.stack", { disabled: !onSubmit }, content);
  if (!onSubmit) return fields;
  const typed = () =>
    JSON.stringify([...fields.querySelectorAll("input, select, textarea")].map(stateOf));
  const initial = typed();
  const isEdited = () => typed() !== initial;
  const state = h("span.state");
  const undo = button("Undo changes", refresh);
  const actions = [submitButton(submit), undo, state];
  const element = form({ content: fields, actions, onSubmit, footer: "div.save-bar" });
  const showState = () => {
    const edited = isEdited();
    state.textContent = edited ? "Unsaved changes" : isNew ? "Not saved yet" : "All saved";
    state.classList.toggle("unsaved", edited);
    undo.hidden = !edited;
  };
  element.addEventListener("input", showState);
  showState();
  watchUnsaved(() => element.isConnected && isEdited());
  return element;
}

/** Follows up an outcome of saveEdit. */
export function afterSaving(outcome, message) {
  if (outcome === "editing") return;
  if (outcome === "saved") toast(message);
  forgetUnsaved();
  refresh();
}

function stateOf(control) {
  return control.type === "checkbox" ? control.checked : control.value;
}
