// The sliders of a trial, each with a box for an exact number.

import { dropFloatNoise, roundStep } from "../../charts/scales.js";
import { fill, h } from "../../lib/dom.js";
import { LEVEL_LABELS, levelNamesOf } from "../../lib/levels.js";
import { topOf } from "../../lib/tree.js";
import { directionOf, gradesOf, nameOf, nameWithUnit, valueWithUnit } from "../../lib/words.js";
import { sharesText } from "../../ui/groups.js";
import { field, numberInput, valueInput } from "../../ui/inputs.js";
import { standInOf } from "./trial.js";

const LABELS = { weight: "Weight", ...LEVEL_LABELS, minimum: "Minimum score" };

/** Gives an element whose `showTrial()` shows the trial as it is now. */
export function dials(trial, onChange) {
  const updaters = [];
  const hasGroups = trial.rows.some(({ isGroup }) => isGroup);
  const showTrial = (except) => {
    const shares = trial.shares();
    for (const update of updaters) update(except, shares);
  };

  function dial(row, setting) {
    const { slider, box, scale } = controls(row, setting);
    const change = (source, value) => {
      trial.set(row, setting, value);
      showTrial(source);
      onChange();
    };
    slider?.addEventListener("input", () => change(slider, Number(slider.value) / scale));
    // A faulty text must not leave its last readable part in force, as 1,250 would leave 1.25.
    let beforeTyping = row[setting];
    box.addEventListener("focus", () => {
      beforeTyping = row[setting];
    });
    box.addEventListener("input", () => {
      const typed = box.read();
      change(box, typeof typed === "number" ? typed / scale : beforeTyping);
    });
    const exactly = field(
      h("span.unseen", `${LABELS[setting]} of ${nameOf(row.item)}, exactly`),
      box,
    );
    const label = h(
      "span.what",
      { "aria-hidden": "true" },
      setting === "weight" ? "Weight %" : LABELS[setting],
    );
    const element = h(slider ? "div.dial" : "div.dial.graded", label, slider, exactly);
    updaters.push((except) => {
      const shown = setting === "weight" ? Number((row.weight * scale).toFixed(1)) : row[setting];
      if (slider && slider !== except) slider.value = shown;
      if (box !== except) box.write(shown);
      if (setting === "weight") slider.disabled = box.disabled = !trial.canMoveWeight(row);
      element.classList.toggle("moved", row[setting] !== row.stored[setting]);
    });
    return element;
  }

  function dialsOf(row) {
    const { item, isGroup, members } = row;
    const hint = h("p.hint");
    updaters.push((_, shares) =>
      fill(hint, hasGroups && `${sharesText(row, shares.get(row))}. `, missingValueText(row)),
    );
    const kind = h("span.second", isGroup ? "Group" : directionOf(item));
    return [
      h(
        "div.dials",
        h("h3", nameWithUnit(item), " ", kind),
        row.settings.map((setting) => dial(row, setting)),
        hint,
      ),
      members.length > 0 && h("div.members", members.map(dialsOf)),
    ];
  }

  const element = h("div.stack.tight", topOf(trial.rows).map(dialsOf));
  showTrial();
  return Object.assign(element, { showTrial });
}

function missingValueText(row) {
  if (row.stored.optional) return "A missing value is skipped.";
  const hasStandIn = typeof row.stored.if_missing === "number";
  return hasStandIn && `A missing value counts as ${valueWithUnit(row.item, standInOf(row))}.`;
}

function controls({ item, stored }, setting) {
  const slider = (range) =>
    h("input", {
      type: "range",
      ...range,
      "aria-label": `${LABELS[setting]} of ${nameOf(item)}`,
    });
  if (setting === "weight") {
    const box = numberInput(0, { least: 0, most: 100, required: true });
    return { slider: slider({ min: 0, max: 100, step: 1 }), box, scale: 100 };
  }
  if (setting === "minimum") {
    const box = numberInput(0, { least: 0, most: 1, required: true });
    return { slider: slider({ min: 0, max: 1, step: 0.01 }), box, scale: 1 };
  }
  const box = valueInput(item, stored[setting], { required: true });
  return {
    slider: gradesOf(item).length > 0 ? null : slider(levelRange(item, stored)),
    box,
    scale: 1,
  };
}

// A criterion's levels share one range, which reaches as far again beyond the outer two.
function levelRange(criterion, stored) {
  const { unit } = criterion;
  const levels = levelNamesOf(criterion).map((name) => stored[name]);
  const [low, high] = [Math.min(...levels), Math.max(...levels)];
  const room = high - low || Math.abs(low) / 2 || 1;
  const step = roundStep(3 * room, 200);
  const least = low >= 0 ? Math.max(0, low - room) : low - room;
  const most = unit === "%" && high <= 100 ? Math.min(100, high + room) : high + room;
  return {
    min: dropFloatNoise(Math.floor(least / step) * step),
    max: dropFloatNoise(Math.ceil(most / step) * step),
    step,
  };
}
