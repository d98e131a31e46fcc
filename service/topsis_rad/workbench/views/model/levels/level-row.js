// One criterion's levels, beside the strip that shows what they do.

import { strip } from "../../../charts/strip.js";
import { h } from "../../../lib/dom.js";
import { directionOf, nameOf, nameWithUnit } from "../../../lib/words.js";
import { numberInput, rowField, valueInput } from "../../../ui/inputs.js";

/** Gives an element with `key`, `read()`, `write(level)`, and its `weight` input. */
export function levelRow(criterion, level, weightGiven, suppliers) {
  const name = nameOf(criterion);
  const veto = valueInput(criterion, level?.veto, { required: true });
  const desired = valueInput(criterion, level?.desired, { required: true });
  const ifMissing = valueInput(criterion, level?.if_missing, { placeholder: "no score" });
  const weight = numberInput(weightGiven, { required: true, least: 0 });
  const picture = strip(criterion, suppliers);
  const clash = h("p.fault", { role: "status" });
  const read = () => ({ veto: veto.read(), desired: desired.read(), if_missing: ifMissing.read() });
  const showLevels = () => {
    clash.textContent = clashIn(criterion, read());
    picture.show(clash.textContent ? {} : read());
  };
  const inputs = h(
    "div.level-inputs",
    rowField("Veto", name, veto),
    rowField("Desired", name, desired),
    rowField("If missing", name, ifMissing),
    rowField("Weight", name, weight),
  );
  const title = h("h3", nameWithUnit(criterion), " ", h("span.second", directionOf(criterion)));
  const element = h("div.level-row", h("div.stack.tight", title, inputs, clash), picture);
  const write = (suggested) => {
    veto.write(suggested.veto);
    desired.write(suggested.desired);
    showLevels();
  };
  inputs.addEventListener("input", showLevels);
  showLevels();
  return Object.assign(element, { key: criterion.key, read, write, weight });
}

function clashIn({ direction }, { veto, desired }) {
  if (typeof veto !== "number" || typeof desired !== "number") return "";
  if (direction === "cost" ? desired <= veto : desired >= veto) return "";
  const [better, aboveOrBelow] = direction === "cost" ? ["Lower", "above"] : ["Higher", "below"];
  return `${better} is better here, so the desired level cannot be ${aboveOrBelow} the veto.`;
}
