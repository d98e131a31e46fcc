// The sliders of a trial, each with a box for an exact number.

import { dropFloatNoise, roundStep } from "../../charts/scales.js";
import { fill, h } from "../../lib/dom.js";
import { directionOf, gradesOf, nameOf, nameWithUnit, valueWithUnit } from "../../lib/words.js";
import { field, numberInput, valueInput } from "../../ui/inputs.js";
import { standInOf } from "./trial.js";

const LABELS = { weight: "Weight", veto: "Veto", desired: "Desired" };

/** Gives an element whose `showTrial()` shows the trial as it is now. */
export function dials(trial, onChange) {
  const updaters = [];
  const showTrial = (except) => {
    for (const update of updaters) update(except);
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
      h("span.unseen", `${LABELS[setting]} of ${nameOf(row.criterion)}, exactly`),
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
      element.classList.toggle("moved", row[setting] !== row.stored[setting]);
    });
    return element;
  }

  function group(row) {
    const { criterion } = row;
    const standIn = trial.hasLevels && row.stored.if_missing !== null && h("p.hint");
    if (standIn) {
      updaters.push(() =>
        fill(standIn, `A missing value counts as ${valueWithUnit(criterion, standInOf(row))}.`),
      );
    }
    const title = h("h3", nameWithUnit(criterion), " ", h("span.second", directionOf(criterion)));
    return h(
      "div.dials",
      title,
      trial.settings.map((setting) => dial(row, setting)),
      standIn,
    );
  }

  const element = h("div.stack.tight", trial.rows.map(group));
  showTrial();
  return Object.assign(element, { showTrial });
}

function controls({ criterion, stored }, setting) {
  const slider = (range) =>
    h("input", {
      type: "range",
      ...range,
      "aria-label": `${LABELS[setting]} of ${nameOf(criterion)}`,
    });
  if (setting === "weight") {
    const box = numberInput(0, { least: 0, most: 100, required: true });
    return { slider: slider({ min: 0, max: 100, step: 1 }), box, scale: 100 };
  }
  const box = valueInput(criterion, stored[setting], { required: true });
  return {
    slider: gradesOf(criterion).length > 0 ? null : slider(levelRange(criterion, stored)),
    box,
    scale: 1,
  };
}

// Both levels of a criterion share one range, which reaches as far again beyond each of them.
function levelRange({ unit }, { veto, desired }) {
  const [low, high] = [Math.min(veto, desired), Math.max(veto, desired)];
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
