// One bid at a time: the way to choose it, its fields, and the way on to what is left.

import { fill, h } from "../../lib/dom.js";
import { count, counted, listed } from "../../lib/format.js";
import { currentPlace, remember } from "../../lib/router.js";
import { nameOf } from "../../lib/words.js";
import { button } from "../../ui/buttons.js";
import { select } from "../../ui/inputs.js";
import { markField } from "./mark-field.js";
import { isOutstanding } from "./sheet.js";
import { setText } from "./wording.js";

/** Gives { chooser, element, show(cell), update() }. */
export function bidPages(sheet, outbox, isLocked) {
  const { bids, noun } = sheet;
  const title = noun === "bid" ? "Bid" : "Supplier";
  const names = distinctNames(bids);
  const rowOf = (key) => bids.findIndex((bid) => bid.key === key);
  let row = 0;
  let fields = [];

  const options = names.map((name, index) => [index, name]);
  const list = select(options, row, { "aria-label": title, onChoose: (to) => turnTo(Number(to)) });
  const step = (symbol, label, by) =>
    button(symbol, () => bids[row + by] && turnTo(row + by), { "aria-label": label, title: label });
  const [back, forward] = [step("‹", `Previous ${noun}`, -1), step("›", `Next ${noun}`, 1)];
  const heading = h("h2", { tabindex: -1 });
  const place = h("span.muted");
  const body = h("div.stack.tight");
  const remark = h("p");
  const onward = button("", showOutstanding, { kind: "primary" });
  const pass = button("", () => {
    turnTo(row + 1);
    heading.focus();
  });
  const element = h(
    "section.stack.tight.bid",
    h("header", heading, place),
    body,
    h("footer", remark, h("div.actions", onward, pass)),
  );

  function open(index) {
    row = index;
    fields = bids[row].cells.map((cell, at) =>
      markField(cell, outbox, { bidName: names[row], onEnter: () => typeAfter(at) }),
    );
    list.value = row;
    heading.textContent = names[row];
    place.textContent = `${title} ${count(row + 1)} of ${count(bids.length)}`;
    back.setAttribute("aria-disabled", String(row === 0));
    forward.setAttribute("aria-disabled", String(row === bids.length - 1));
    fill(body, fields.map(underItsGroup));
    update();
  }

  function turnTo(index) {
    open(index);
    remember({ bid: bids[row].key });
    const isPastTop = element.getBoundingClientRect().top < list.getBoundingClientRect().bottom;
    if (isPastTop) element.scrollIntoView();
  }

  function show(cell) {
    if (cell.bid.key !== bids[row].key) turnTo(rowOf(cell.bid.key));
    fields.find((field) => field.cell === cell).focus();
  }

  function showOutstanding() {
    show(sheet.findFrom(row, isOutstanding));
  }

  function typeAfter(index) {
    if (fields[index + 1]) fields[index + 1].startTyping();
    else [onward, pass, heading].find(({ hidden }) => !hidden).focus();
  }

  function update() {
    const left = bids.map((bid) => bid.cells.filter(isOutstanding));
    left.forEach(({ length }, index) => {
      setText(
        list.options[index],
        `${names[index]} · ${length ? `${count(length)} left` : "done"}`,
      );
    });
    for (const field of fields) field.update(isLocked());
    const next = sheet.findFrom(row, isOutstanding);
    onward.hidden = !next || isLocked();
    if (next) {
      const isHere = left[row].length > 0;
      setText(
        onward,
        `Next to mark: ${isHere ? nameOf(next.criterion) : names[rowOf(next.bid.key)]}`,
      );
    }
    // It is the way past a bid that is left for later, and through those that are done.
    pass.hidden = row + 1 === bids.length || (!onward.hidden && rowOf(next.bid.key) === row + 1);
    setText(pass, `On to ${names[row + 1]}`);
    setText(remark, remarkOn(left[row], next));
  }

  function remarkOn(leftHere, next) {
    if (leftHere.length > 0) {
      const criteria = listed(
        leftHere.map((cell) => nameOf(cell.criterion)),
        3,
      );
      return `${counted(leftHere.length, "mark")} left for this ${noun}: ${criteria}.`;
    }
    if (next) return `This ${noun} is marked.`;
    if (sheet.unsaved.length > 0) return `Every ${noun} is marked, but not all is saved yet.`;
    return `Every ${noun} is marked and saved. You need do nothing more.`;
  }

  const asked = rowOf(currentPlace().query.get("bid"));
  const first = sheet.unsaved[0] ?? sheet.findFrom(0, isOutstanding) ?? sheet.cells[0];
  open(asked >= 0 ? asked : rowOf(first.bid.key));
  return {
    chooser: h("nav.bid-chooser", { "aria-label": `${title}s` }, back, list, forward),
    element,
    show,
    update,
  };
}

/** The bids' names, with the key after any that two of them share. */
function distinctNames(bids) {
  const uses = new Map();
  for (const name of bids.map(nameOf)) uses.set(name, (uses.get(name) ?? 0) + 1);
  return bids.map((bid) =>
    uses.get(nameOf(bid)) > 1 ? `${nameOf(bid)} (${bid.key})` : nameOf(bid),
  );
}

function underItsGroup({ cell, element }, index, fields) {
  const group = cell.criterion.group_name;
  const before = fields[index - 1]?.cell.criterion.group_name ?? null;
  return [group !== before && h("h3", group ?? "Other criteria"), element];
}
