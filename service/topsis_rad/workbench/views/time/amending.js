// Withdrawing and correcting a version. Each takes a reason, and the version stays readable.

import { get, newIdempotencyKey, post } from "../../api/http.js";
import { evaluationPath } from "../../api/paths.js";
import { resultsOf } from "../../api/results.js";
import { MOST_TO_CHOOSE_FROM } from "../../api/suppliers.js";
import { fill, h } from "../../lib/dom.js";
import { localDay } from "../../lib/format.js";
import { mapOf } from "../../lib/maps.js";
import { refresh } from "../../lib/router.js";
import { formedFrom, storedCriteria } from "../../lib/sources.js";
import { nameWithUnit, versionOf } from "../../lib/words.js";
import { button, iconButton } from "../../ui/buttons.js";
import { formDialog } from "../../ui/form.js";
import { field, reasonInput, select, textOf, valueInput } from "../../ui/inputs.js";
import { notice, toast } from "../../ui/messages.js";
import { region } from "../../ui/region.js";
import { supplierField } from "../../ui/suppliers.js";
import { showStored, storeEvaluation } from "../evaluate.js";
import { furtherExclusions } from "../evaluating/exclusions.js";
import { outstandingMarks } from "../evaluating/outstanding.js";

/** An element that fills itself with when, by whom and why a version was withdrawn. */
export function withdrawalText(evaluation) {
  const { element, show } = region(h("span"));
  fill(element, "Withdrawn…");
  show(async (signal) => {
    const found = await get(evaluationPath(evaluation, "withdrawal"), {}, { signal });
    const by = found.created_by ? ` by ${found.created_by}` : "";
    return [`Withdrawn on ${localDay(found.created_at)}${by}: `, h("q", found.reason)];
  });
  return element;
}

export async function withdraw(evaluation) {
  const reason = reasonInput();
  const lead =
    `“${versionOf(evaluation)}” stays readable, but is out of force for good. If it replaced an ` +
    "earlier version, that one is in force again.";
  const done = await formDialog("Withdraw a version", {
    content: [h("p.muted", lead), field("Reason", reason, "Why it should not stand.")],
    submit: "Withdraw",
    onSubmit: () => post(evaluationPath(evaluation, "withdrawal"), { reason: textOf(reason) }),
  });
  if (!done) return;
  toast(`Version ${evaluation.version} is withdrawn.`);
  refresh();
}

export async function correct({ problem, timeline }, evaluation) {
  const criteria = storedCriteria(evaluation);
  const suppliers = await resultsOf(evaluation)({ limit: MOST_TO_CHOOSE_FROM });
  const changes = criteria.length > 0 && suppliers.total > 0 && valueChanges(criteria, suppliers);
  const reason = reasonInput();
  const [exclusions, outstanding] = [
    furtherExclusions(evaluation),
    outstandingMarks(problem, { inherited: evaluation.excluded }),
  ];
  const read = formedFrom(evaluation.criteria);
  const asNow = read && `, with its ${read} as they are now`;
  const lead = `“${versionOf(evaluation)}” is scored again on its own rules${asNow}. The new version takes its place.`;
  const other = timeline.beside(evaluation);
  const content = [
    h("p.muted", lead),
    other &&
      other !== evaluation &&
      notice("warning", `It also replaces version ${other.version}, and drops what that changed.`),
    field("Reason", reason, "What was wrong."),
    changes,
    exclusions,
    outstanding,
  ];
  const idempotencyKey = newIdempotencyKey();
  const onSubmit = () => {
    const update = changes ? changes.read() : [];
    const request = {
      corrects: evaluation.version,
      reason: textOf(reason),
      update,
      exclude: exclusions.read(),
    };
    return outstanding.attempt(request, (sent) =>
      storeEvaluation(problem, sent, { idempotencyKey }),
    );
  };
  const options = { content, submit: "Correct", onSubmit, wide: true };
  const made = await formDialog("Correct a version", options);
  if (made) showStored(made);
}

// Gives an element whose `read()` is a correction's `update`.
function valueChanges(criteria, suppliers) {
  const list = h("div.stack.tight");
  const add = button("Change a value", () => {
    list.append(changeRow(criteria, suppliers, () => add.focus()));
    list.lastChild.querySelector("input, select").focus();
  });
  const hint = "A change holds in the new version alone. Today's values stay as they are.";
  const element = h("div.stack.tight", list, h("div.actions", add, h("span.hint", hint)));
  element.read = () => {
    const rows = [...list.children].map((row) => row.read());
    return [...Map.groupBy(rows, ({ key }) => key)].map(([key, own]) => ({
      key,
      values: mapOf(own.map(({ criterion, value }) => [criterion, value])),
    }));
  };
  return element;
}

function changeRow(criteria, suppliers, onRemove) {
  const supplier = supplierField(suppliers);
  const valueBox = h("div");
  let value;
  const showValue = () => {
    value = valueInput(criteria[criterion.selectedIndex], null, { placeholder: "missing" });
    fill(valueBox, field("Right value", value));
  };
  const options = criteria.map((each) => [each.key, nameWithUnit(each)]);
  const criterion = select(options, criteria[0].key, { onChoose: showValue });
  showValue();
  const remove = iconButton("×", "Remove this change", () => {
    row.remove();
    onRemove();
  });
  const row = h(
    "div.value-change",
    supplier.element,
    field("Criterion", criterion),
    valueBox,
    remove,
  );
  row.read = () => ({
    key: supplier.control.value,
    criterion: criterion.value,
    value: value.read(),
  });
  return row;
}
