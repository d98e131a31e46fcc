// The rows of a profile: a criterion's levels beside the strip that shows what they do, or a group.

import { strip } from "../../../charts/strip.js";
import { announceChange, h } from "../../../lib/dom.js";
import { clashIn, isTarget, LEVEL_LABELS, levelNamesOf } from "../../../lib/levels.js";
import { directionOf, nameOf, nameWithUnit } from "../../../lib/words.js";
import { checkbox, numberInput, rowField, valueInput } from "../../../ui/inputs.js";

/** Gives an element with `read()`, `write(levels)`, its `weight` input, and `share` to fill. */
export function levelRow(criterion, level, weightGiven, suppliers) {
  const name = nameOf(criterion);
  const boxes = new Map(
    levelNamesOf(criterion).map((each) => [
      each,
      valueInput(criterion, level?.[each], { required: true }),
    ]),
  );
  const missing = missingValueRule(criterion, level);
  const weight = weightInput(weightGiven);
  const [clash, share] = [h("p.fault", { role: "status" }), h("p.hint")];
  // A level that the direction does not have is null, which clears one from an earlier direction.
  const levelOf = (each) => (boxes.has(each) ? boxes.get(each).read() : null);
  const read = () => ({
    ...Object.fromEntries(Object.keys(LEVEL_LABELS).map((each) => [each, levelOf(each)])),
    ...missing.read(),
  });
  const write = (levels) => {
    for (const [each, box] of boxes) if (each in levels) box.write(levels[each]);
    announceChange(weight);
  };
  const picture = strip(criterion, suppliers, write);
  const showLevels = () => {
    clash.textContent = clashIn(criterion, read());
    picture.show(clash.textContent ? {} : read(), missing.read().optional);
  };
  const inputs = h(
    "div.level-inputs",
    [...boxes].map(([each, box]) => rowField(LEVEL_LABELS[each], name, box)),
    rowField("If missing", name, missing.standIn),
    rowField("Weight", name, weight),
  );
  const title = h("h3", nameWithUnit(criterion), " ", h("span.second", directionOf(criterion)));
  const element = h(
    isTarget(criterion) ? "div.level-row.of-target" : "div.level-row",
    h("div.stack.tight", h("div.level-head", title, missing.choice), inputs, clash, share),
    picture,
  );
  element.addEventListener("input", showLevels);
  showLevels();
  return Object.assign(element, { read, write, weight, share });
}

/** Gives an element with its `minimum` and `weight` inputs, and `share` to fill. */
export function groupRow(group, minimumGiven, weightGiven) {
  const name = nameOf(group);
  const minimum = numberInput(minimumGiven, { least: 0, most: 1, placeholder: "none" });
  const weight = weightInput(weightGiven);
  const share = h("p.hint");
  const element = h(
    "div.group-head",
    h("div", h("h3", name, " ", h("span.second", "Group")), share),
    rowField("Minimum score", name, minimum),
    rowField("Weight", name, weight),
  );
  return Object.assign(element, { minimum, weight, share });
}

function weightInput(weight) {
  return numberInput(weight, { required: true, least: 0 });
}

// A missing value is either skipped or stood in for. Unticking brings the stand-in back.
function missingValueRule(criterion, level) {
  const standIn = valueInput(criterion, level?.if_missing, { placeholder: "no score" });
  const label = ["Optional", h("span.unseen", `: ${nameOf(criterion)}`)];
  const choice = checkbox(label, level?.optional, () => {});
  choice.title = "A supplier with no value here is scored on the other criteria.";
  const box = choice.querySelector("input");
  let setAside = standIn.read();
  const showChoice = () => {
    if (box.checked) setAside = standIn.read();
    standIn.setPlaceholder(box.checked ? "skipped" : "no score");
    standIn.write(box.checked ? null : setAside);
    standIn.disabled = box.checked;
  };
  box.addEventListener("input", showChoice);
  if (box.checked) showChoice();
  const read = () => ({ if_missing: standIn.read(), optional: box.checked });
  return { standIn, choice, read };
}
