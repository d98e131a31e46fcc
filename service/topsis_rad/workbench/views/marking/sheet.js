// An evaluator's sheet as the page holds it: its bids, each with a cell for every criterion.

import { get } from "../../api/http.js";
import { problemPath } from "../../api/paths.js";
import { Cell } from "./cell.js";
import { scaleOf } from "./scales.js";

export class Sheet {
  #layout;
  #readings = 0;

  /** `whose` is { problemId, evaluator, period }, of which the last two may be left out. */
  static async read(whose, signal) {
    return new Sheet(whose, await readSheet(whose, signal));
  }

  constructor(whose, reply) {
    const { criteria, alternatives, items } = reply;
    const scales = criteria.map(scaleOf);
    // The service's default period moves with the date, and this sheet's must not.
    this.whose = { ...whose, period: reply.period ?? undefined };
    this.title = reply.problem_name;
    this.evaluatorName = reply.evaluator;
    this.isActive = reply.active;
    this.bids = alternatives.map((bid, row) => ({
      ...bid,
      cells: criteria.map(
        (each, column) =>
          new Cell(bid, each, scales[column], items[row * criteria.length + column]),
      ),
    }));
    this.cells = this.bids.flatMap((bid) => bid.cells);
    this.#layout = layoutOf(reply);
  }

  path(...steps) {
    return problemPath({ id: this.whose.problemId }, ...steps);
  }

  /** What is marked is a bid in a tender, and a supplier in a period's survey. */
  get noun() {
    return this.whose.period ? "supplier" : "bid";
  }

  get unsaved() {
    return this.cells.filter((cell) => cell.isUnsaved);
  }

  /** Takes in what was saved elsewhere. It says whether the bids and criteria are still the same. */
  async readAgain(signal) {
    const revisions = this.cells.map((cell) => cell.revision);
    const reading = ++this.#readings;
    const reply = await readSheet(this.whose, signal);
    if (reading !== this.#readings) return true;
    const items = new Map(
      reply.items.map((one) => [JSON.stringify([one.key, one.criterion]), one]),
    );
    this.cells.forEach((cell, index) => {
      const item = items.get(cell.id);
      if (item && cell.revision === revisions[index]) cell.absorb(item);
    });
    this.isActive = reply.active;
    return layoutOf(reply) === this.#layout;
  }

  /** The first cell that passes a test, from the start of a bid on and round again. */
  findFrom(row, test) {
    const start = (row % this.bids.length) * this.bids[0].cells.length;
    return this.cells.slice(start).find(test) ?? this.cells.find(test);
  }
}

export function isOutstanding(cell) {
  return !cell.isMarked || (cell.refusal !== null && cell.stored.mark === undefined);
}

export function needsAttention(cell) {
  return cell.fault !== null || cell.awaitsMark;
}

function readSheet({ problemId, evaluator, period }, signal) {
  return get(problemPath({ id: problemId }, "rating-sheet"), { evaluator, period }, { signal });
}

function layoutOf({ problem_name, evaluator, criteria, alternatives }) {
  return JSON.stringify([problem_name, evaluator, criteria, alternatives]);
}
