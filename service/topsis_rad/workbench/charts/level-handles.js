// Handles over a strip's level lines, to move by pointer or by the arrow keys.

import { h } from "../lib/dom.js";
import { LEVEL_LABELS, levelNamesOf, withLevelMoved } from "../lib/levels.js";
import { gradesOf, nameOf, valueWithUnit } from "../lib/words.js";
import { dropFloatNoise, linear, roundStep } from "./scales.js";

const STEPS_ACROSS = 200;
const STEPS_BY_KEY = {
  ArrowLeft: -1,
  ArrowDown: -1,
  ArrowRight: 1,
  ArrowUp: 1,
  PageDown: -10,
  PageUp: 10,
};

/**
 * Gives an element to lay over a strip. Its `show(level, domain)` places the handles, and
 * `isDragging` says that the domain must hold still. `onMove` is given the new levels.
 */
export function levelHandles(criterion, onMove) {
  const grades = gradesOf(criterion).map(([, grade]) => grade);
  let [level, domain] = [{}, [0, 1]];
  const step = () => roundStep(domain[1] - domain[0], STEPS_ACROSS);

  function nearest(value) {
    if (grades.length === 0) return dropFloatNoise(Math.round(value / step()) * step());
    return grades.reduce((one, other) =>
      Math.abs(other - value) < Math.abs(one - value) ? other : one,
    );
  }

  function stepped(value, steps) {
    if (grades.length === 0) return nearest(value + steps * step());
    const next = steps > 0 ? grades.find((g) => g > value) : grades.findLast((g) => g < value);
    return next ?? value;
  }

  function handleFor(name) {
    const label = `${LEVEL_LABELS[name]} of ${nameOf(criterion)}, on the strip`;
    const handle = h("div.handle", { role: "slider", tabindex: 0, "aria-label": label });
    let start = null;
    handle.addEventListener("keydown", (event) => {
      if (!STEPS_BY_KEY[event.key]) return;
      event.preventDefault();
      onMove(withLevelMoved(criterion, level, name, stepped(level[name], STEPS_BY_KEY[event.key])));
    });
    handle.addEventListener("pointerdown", ({ pointerId, clientX, button }) => {
      if (button !== 0) return;
      handle.setPointerCapture(pointerId);
      start = { level, clientX };
      element.isDragging = true;
    });
    // Each move starts from the levels before the drag, so one that was taken along comes back.
    handle.addEventListener("pointermove", ({ clientX }) => {
      if (!start || (clientX === start.clientX && level === start.level)) return;
      const [low, high] = domain;
      const shift = ((clientX - start.clientX) / element.clientWidth) * (high - low);
      const value = Math.max(low, Math.min(start.level[name] + shift, high));
      onMove(withLevelMoved(criterion, start.level, name, nearest(value)));
    });
    handle.addEventListener("lostpointercapture", () => {
      start = null;
      element.isDragging = false;
      onMove({});
    });
    return [name, handle];
  }

  const handles = new Map(levelNamesOf(criterion).map(handleFor));
  const element = h("div.handles.editing", [...handles.values()]);
  element.show = (newLevel, newDomain) => {
    [level, domain] = [newLevel, newDomain];
    for (const [name, handle] of handles) {
      handle.hidden = typeof level[name] !== "number";
      if (handle.hidden) continue;
      handle.style.left = `${linear(domain, [0, 100])(level[name])}%`;
      [handle.ariaValueMin, handle.ariaValueMax] = domain;
      handle.ariaValueNow = level[name];
      handle.ariaValueText = valueWithUnit(criterion, level[name]);
    }
  };
  return element;
}
