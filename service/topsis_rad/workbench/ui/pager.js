// One page of a list at a time, so that a list's length costs the browser nothing.

import { h } from "../lib/dom.js";
import { count } from "../lib/format.js";
import { select } from "./inputs.js";
import { region } from "./region.js";

const SIZES = [25, 100, 500];

/**
 * `load({ limit, cursor }, signal)` gives a page of the API, and `draw(page)` its content.
 * The element has `reload()` for the same page, and `restart()` for the first.
 */
export function pager(load, draw) {
  const { element, show } = region();
  let limit = SIZES[0];

  // The API's cursors only go forward, so those of the earlier pages are kept for going back.
  function open(cursors) {
    element.reload = () => open(cursors);
    return show(async (signal) => {
      let page = await load({ limit, cursor: cursors.at(-1) }, signal);
      if (page.items.length === 0 && cursors.length > 1) {
        cursors.pop();
        page = await load({ limit, cursor: cursors.at(-1) }, signal);
      }
      return [draw(page), page.total > SIZES[0] && controls(page, cursors)];
    });
  }

  function controls(page, cursors) {
    const before = (cursors.length - 1) * limit;
    const step = (label, isPossible, to) => {
      const attributes = { type: "button", name: label, "aria-disabled": String(!isPossible) };
      return h("button.plain", { ...attributes, onclick: () => isPossible && open(to) }, label);
    };
    const onChoose = (size) => {
      limit = Number(size);
      open([null]);
    };
    const sizes = SIZES.map((size) => [size, `${size} a page`]);
    const span = `${count(before + 1)}–${count(before + page.items.length)}`;
    return h(
      "nav.pager",
      { "aria-label": "Pages" },
      h("span.muted", `${span} of ${count(page.total)}`),
      select(sizes, limit, { onChoose, name: "size", "aria-label": "Rows a page" }),
      step("Previous", cursors.length > 1, cursors.slice(0, -1)),
      step("Next", page.next_cursor !== null, [...cursors, page.next_cursor]),
    );
  }

  open([null]);
  element.restart = () => open([null]);
  return element;
}

/** A `load` for a list that is already at hand. */
export function pagesOf(items) {
  return ({ limit, cursor }) => {
    const [start, total] = [cursor ?? 0, items.length];
    const stop = start + limit;
    return { items: items.slice(start, stop), total, next_cursor: stop < total ? stop : null };
  };
}
