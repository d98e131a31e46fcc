// Adding, changing, closing and deleting one evaluator.

import { post, send } from "../../api/http.js";
import { problemPath } from "../../api/paths.js";
import { mayForce } from "../../api/session.js";
import { h } from "../../lib/dom.js";
import { exact } from "../../lib/format.js";
import { changedEntries } from "../../lib/maps.js";
import { refresh } from "../../lib/router.js";
import { button } from "../../ui/buttons.js";
import { saveEdit } from "../../ui/conflict.js";
import { confirm } from "../../ui/dialog.js";
import { formDialog, submitButton } from "../../ui/form.js";
import { field, numberInput, textInput, textOf } from "../../ui/inputs.js";
import { toast } from "../../ui/messages.js";

const ON_WEIGHT = "Of their marks in an average. A median or a lowest mark takes no weights.";
const WEIGHTS = { required: true, least: 1e-6, most: 1e6 };

export async function addEvaluators(problem) {
  let [isChanged, wantsMore] = [false, true];
  while (wantsMore) {
    const editor = evaluatorEditor({ weight: 1 });
    const another = submitButton("Add, then another", "plain");
    const onSubmit = async (pressed) => {
      const made = await post(problemPath(problem, "evaluators"), editor.read()).catch(inOwnWords);
      toast(`${made.name} is added.`);
      isChanged = true;
      return pressed === another || undefined;
    };
    const options = { content: editor, submit: "Add", extra: () => another, onSubmit };
    wantsMore = await formDialog("Add an evaluator", options);
  }
  if (isChanged) refresh();
}

export async function editEvaluator(problem, { id }) {
  const path = problemPath(problem, "evaluators", id);
  const opened = await send("GET", path);
  const editor = evaluatorEditor(opened.body);
  const initial = editor.read();
  const onSubmit = async () => {
    const mine = editor.read();
    const outcome = await saveEdit(path, {
      opened,
      mine,
      changesTo: () => changedEntries(initial, mine),
      describe: ({ name, weight }) => [
        ["Name", name],
        ["Weight", exact(weight)],
      ],
      consequence: "Saving stores only what you changed.",
    }).catch(inOwnWords);
    if (outcome === "saved") toast("Saved. Stored versions stay as they are.");
    return outcome !== "editing";
  };
  const extra = (close) =>
    button("Delete…", async () => (await remove(path, opened)) && close(true), { kind: "wary" });
  const content = [editor, h("p.hint", "Their marks and their key follow a new name.")];
  if (await formDialog(opened.body.name, { content, submit: "Save", extra, onSubmit })) refresh();
}

export async function setActive(problem, { id, name }, active) {
  const inAll = problem.calendar ? " in any period" : "";
  const text = `The key of ${name} can then give no marks${inAll}. Those that they gave still count, so they owe only the rest of a criterion that they began.`;
  if (
    !active &&
    !(await confirm("Close their marking?", text, "Close marking", { kind: "primary" }))
  )
    return;
  await send("PATCH", problemPath(problem, "evaluators", id), { body: { active } });
  toast(`The marking of ${name} is ${active ? "open again" : "closed"}.`);
  refresh();
}

async function remove(path, { body: { name }, etag }) {
  const text = `${name} leaves the committee, and their key stops working.`;
  if (!(await confirm("Delete this evaluator?", text, "Delete"))) return false;
  try {
    await send("DELETE", path, { etag });
  } catch (error) {
    if (error.code !== "evaluator_has_ratings") throw error;
    const loss = `${name} has given marks, which this erases. To keep them, close their marking instead.`;
    if (!mayForce())
      throw Object.assign(error, { message: `${loss} Erasing takes an admin's key.` });
    if (!(await confirm("Erase their marks?", `${loss} Stored versions keep theirs.`, "Erase")))
      return false;
    await send("DELETE", path, { etag, query: { force: true } });
  }
  toast(`${name} is deleted.`);
  return true;
}

function evaluatorEditor(evaluator) {
  const name = textInput(evaluator.name, { required: true, pattern: ".*\\S.*", maxlength: 200 });
  const weight = numberInput(evaluator.weight, WEIGHTS);
  const element = h("div.fields.two", field("Name", name), field("Weight", weight, ON_WEIGHT));
  return Object.assign(element, { read: () => ({ name: textOf(name), weight: weight.read() }) });
}

function inOwnWords(error) {
  if (error.code === "name_taken")
    error.message = "An evaluator has this name already. Choose another.";
  throw error;
}
