// The suppliers to leave out of a new version, each with its reason.

import { resultsOf } from "../../api/results.js";
import { loadSuppliers, MOST_TO_CHOOSE_FROM } from "../../api/suppliers.js";
import { announceChange, fill, h } from "../../lib/dom.js";
import { exclusionsSoFar } from "../../lib/exclusions.js";
import { listed } from "../../lib/format.js";
import { nameOf } from "../../lib/words.js";
import { button, iconButton } from "../../ui/buttons.js";
import { field, reasonInput, select, textOf } from "../../ui/inputs.js";
import { notice } from "../../ui/messages.js";
import { supplierField } from "../../ui/suppliers.js";

/**
 * For today's suppliers. Gives an element whose `read()` is the request's `exclude`, and whose
 * `offer(period)` puts in those that are excluded so far, and those that progress leaves out.
 */
export async function todaysExclusions(context) {
  const { problem, versions, query } = context;
  const leftOut = query.getAll("exclude").filter(Boolean);
  const keys = [...versions.flatMap(({ excluded }) => excluded.map(({ key }) => key)), ...leftOut];
  let suppliers = null;
  const load = async () => {
    suppliers ??= await loadSuppliers(problem);
    return suppliers;
  };
  const present = keys.length > 0 ? await (await load()).find(keys) : new Map();
  const [lead, offered] = [h("div.stack.tight"), h("div.stack.tight")];
  const element = exclusionRows(load, lead, offered);
  let earlier = [];
  const showLead = () => {
    const now = new Set(element.read().map(({ key }) => key));
    const [kept, back] = [true, false].map((is) =>
      earlier.filter(({ key }) => now.has(key) === is),
    );
    const names = listed(back.map(({ key }) => nameOf(present.get(key))));
    fill(
      lead,
      kept.length > 0 &&
        notice(
          "info",
          `Excluded again, as in ${versionsOf(kept)}. To take a supplier back in, remove its row.`,
        ),
      back.length > 0 &&
        notice("warning", `This takes back in what ${versionsOf(back)} excluded: ${names}.`),
    );
  };
  element.addEventListener("input", showLead);
  element.offer = (period) => {
    earlier = exclusionsSoFar(context, period).filter(({ key }) => present.has(key));
    const reasons = new Map(earlier.map(({ key, reason }) => [key, reason]));
    const all = new Set([...reasons.keys(), ...leftOut.filter((key) => present.has(key))]);
    const row = (key) => {
      const control = select([[key, nameOf(present.get(key))]], key, { disabled: true });
      return element.rowOf({ control, element: field("Supplier", control) }, reasons.get(key));
    };
    fill(offered, [...all].map(row));
    showLead();
  };
  return element;
}

/** For a correction or a restatement, which can only add to its original's exclusions. */
export function furtherExclusions(evaluation) {
  const { version, excluded } = evaluation;
  const names = listed(excluded.map(({ key }) => `“${key}”`));
  const lead =
    excluded.length > 0 && h("p.hint", `Still excluded, as in version ${version}: ${names}.`);
  return exclusionRows(() => resultsOf(evaluation)({ limit: MOST_TO_CHOOSE_FROM }), lead);
}

function versionsOf(exclusions) {
  return listed([...new Set(exclusions.map(({ version }) => `version ${version}`))]);
}

function exclusionRows(load, ...before) {
  const added = h("div.stack.tight");
  const rowOf = ({ control, element: chosen }, given) => {
    const reason = reasonInput(given);
    const remove = iconButton("×", "Remove this exclusion", () => {
      row.remove();
      add.focus();
      announceChange(added);
    });
    const row = h("div.exclusion", chosen, field("Why it is excluded", reason), remove);
    return Object.assign(row, { read: () => ({ key: control.value, reason: textOf(reason) }) });
  };
  const addRow = async () => {
    const supplier = supplierField(await load());
    added.append(rowOf(supplier));
    supplier.control.focus();
  };
  const add = button("Exclude a supplier", addRow);
  const hint = h("span.hint", "Such as a bid that was withdrawn, or came late.");
  const element = h("div.stack.tight", before, added, h("div.actions", add, hint));
  const read = () => [...element.querySelectorAll(".exclusion")].map((row) => row.read());
  return Object.assign(element, { read, rowOf });
}
