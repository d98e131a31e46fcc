// Adding, changing and removing one supplier.

import { post, send } from "../../api/http.js";
import { problemPath } from "../../api/paths.js";
import { h } from "../../lib/dom.js";
import { exact, listed } from "../../lib/format.js";
import { byKey, changedEntries } from "../../lib/maps.js";
import { isObserved, isRated, storedCriteria } from "../../lib/sources.js";
import { bareValue, limitsText, nameOf, nameWithUnit } from "../../lib/words.js";
import { button } from "../../ui/buttons.js";
import { saveEdit } from "../../ui/conflict.js";
import { confirm } from "../../ui/dialog.js";
import { formDialog, submitButton } from "../../ui/form.js";
import { field, rowField, textInput, textOf, valueInput } from "../../ui/inputs.js";
import { toast } from "../../ui/messages.js";
import { facts } from "../../ui/table.js";

const ON_MISSING =
  "An empty value is missing, not zero. A supplier that lacks one gets no score, unless the " +
  "profile makes that criterion optional or has a stand-in.";

export async function addSuppliers(problem, onChange) {
  for (let wantsMore = true; wantsMore; ) wantsMore = await addSupplier(problem, onChange);
}

function addSupplier(problem, onChange) {
  const key = textInput("", { required: true, maxlength: 200 });
  const keyField = field("Key", key, "Your own code or short name. It never changes.");
  const editor = supplierEditor(problem, { values: byKey([]), notes: byKey([]) }, keyField);
  const another = submitButton("Add, then another", "plain");
  const onSubmit = async (pressed) => {
    try {
      await post(problemPath(problem, "alternatives"), { key: key.value, ...editor.read() });
    } catch (error) {
      if (error.code === "key_taken")
        error.message = "A supplier has this key already. Choose another.";
      throw error;
    }
    toast(`${key.value} is added.`);
    onChange();
    return pressed === another || undefined;
  };
  const options = { content: editor, submit: "Add", extra: () => another, onSubmit, wide: true };
  return formDialog("Add a supplier", options);
}

/** The focus starts on the value for `criterion`, if one is given. */
export async function editSupplier(problem, id, criterion, onChange) {
  const path = problemPath(problem, "alternatives", id);
  const opened = await send("GET", path);
  const supplier = opened.body;
  const keyField = field("Key", textInput(supplier.key, { disabled: true }));
  const editor = supplierEditor(problem, supplier, keyField, criterion);
  const initial = editor.read();
  const onSubmit = async () => {
    const mine = editor.read();
    const outcome = await saveEdit(path, {
      opened,
      mine,
      changesTo: () => ({
        name: mine.name === initial.name ? undefined : mine.name,
        values: changedEntries(initial.values, mine.values),
        notes: changedEntries(initial.notes, mine.notes),
      }),
      describe: (each) => describe(problem, each),
      consequence: "Saving stores only what you changed, and keeps the rest as it is now.",
    });
    if (outcome === "saved") toast("Saved. Evaluate to rank on the new values.");
    return outcome !== "editing";
  };
  const extra = (close) =>
    button("Remove…", () => remove(problem, path, opened, close), { kind: "wary" });
  const content = [editor, facts(Object.entries(supplier.attributes))];
  await formDialog(nameOf(supplier), { content, submit: "Save", extra, onSubmit, wide: true });
  onChange();
}

async function remove({ calendar }, path, { body: supplier, etag }, close) {
  const lines = calendar ? " A new order line of its own brings it back." : "";
  const text = `${nameOf(supplier)} will be in no later evaluation. Stored versions keep it.${lines} To put on record why it is out, exclude it when you evaluate instead.`;
  if (!(await confirm("Remove this supplier?", text, "Remove"))) return;
  await send("DELETE", path, { etag });
  toast(`${nameOf(supplier)} is removed.`);
  close();
}

function supplierEditor(problem, supplier, keyField, focused) {
  const [observed, rated] = [isObserved, isRated].map((isOf) =>
    problem.criteria.filter(isOf).map(nameOf),
  );
  const name = textInput(supplier.name, { maxlength: 500 });
  const rows = storedCriteria(problem).map((criterion) => ({
    key: criterion.key,
    criterion,
    value: valueInput(criterion, supplier.values[criterion.key], {
      placeholder: "missing",
      bounds: { least: criterion.min ?? undefined, most: criterion.max ?? undefined },
      autofocus: criterion === focused,
    }),
    note: textInput(supplier.notes[criterion.key], { maxlength: 10_000 }),
  }));
  const line = ({ criterion, value, note }) =>
    h(
      "div.value-row",
      field(nameWithUnit(criterion), value, limitsText(criterion)),
      rowField("Evidence", nameOf(criterion), note),
    );
  const element = h(
    "div.stack.tight",
    h("div.value-row", keyField, field("Name", name)),
    rows.map(line),
    rows.length > 0 && h("p.hint", ON_MISSING),
    observed.length > 0 && h("p.hint", `Its order lines give the values of ${listed(observed)}.`),
    rated.length > 0 && h("p.hint", `The committee's marks give the values of ${listed(rated)}.`),
  );
  element.read = () => ({
    name: textOf(name),
    values: byKey(rows, ({ value }) => value.read()),
    notes: byKey(rows, ({ note }) => textOf(note)),
  });
  return element;
}

function describe(problem, { name, values, notes }) {
  const rows = storedCriteria(problem).flatMap((criterion) => [
    [`Value of ${criterion.key}`, bareValue(criterion, values[criterion.key], exact)],
    [`Evidence of ${criterion.key}`, notes[criterion.key] ?? null],
  ]);
  return [["Name", name], ...rows];
}
