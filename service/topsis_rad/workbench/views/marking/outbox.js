// Sends a sheet's edits, one request at a time, so that they arrive in the order they were made.

import { newIdempotencyKey, post } from "../../api/http.js";

const MOST_ITEMS = 100;
const TYPING_PAUSE = 900;
const REPLY_TIMEOUT = 20_000;
const RETRY_DELAYS = [1_000, 2_000, 4_000, 8_000, 15_000];
const ITEM_POINTER = /^\/items\/(\d+)(?:\/(\w+))?/;

export class Outbox {
  /** The failure after which the last request will be sent again, or null. */
  setback = null;
  /** The refusal that stops all saving, such as that of a revoked key, or null. */
  stop = null;
  #sending = null;
  #pause = null;
  #endDelay = () => {};

  /** `onChange` is called whenever a cell or the state of saving may have changed. */
  constructor(sheet, signal, onChange) {
    Object.assign(this, { sheet, signal, onChange });
  }

  /** Sends once the typing pauses. */
  sendSoon() {
    clearTimeout(this.#pause);
    this.#pause = setTimeout(() => this.send(), TYPING_PAUSE);
    this.onChange();
  }

  /** Resolves when nothing more can be sent. */
  send() {
    clearTimeout(this.#pause);
    for (const cell of this.sheet.cells) cell.readTyped();
    this.#sending ??= this.#sendAll();
    this.onChange();
    return this.#sending;
  }

  /** The same, without waiting out the delay after a setback. */
  retry() {
    this.#endDelay();
    return this.send();
  }

  async #sendAll() {
    await null; // So that `#sending` is set before this can clear it.
    let most = MOST_ITEMS;
    while (!this.stop && !this.signal.aborted) {
      const cells = this.sheet.cells.filter((cell) => cell.isSendable).slice(0, most);
      if (cells.length === 0) break;
      const parcels = cells.map((cell) => cell.parcel());
      try {
        await this.#deliver(parcels);
        for (const parcel of parcels) parcel.accept();
      } catch (error) {
        if (stopsSaving(error)) this.stop = error;
        else if (!this.signal.aborted && !blame(parcels, error)) most = 1;
      }
      this.setback = null;
      this.onChange();
    }
    this.#sending = null;
  }

  // An unanswered request may yet arrive. It is repeated as it was, under one idempotency key, so
  // that it cannot be carried out after a later one.
  async #deliver(parcels) {
    const { evaluator, period } = this.sheet.whose;
    const body = { items: parcels.map(({ item }) => ({ evaluator, period, ...item })) };
    const idempotencyKey = newIdempotencyKey();
    for (let tries = 0; ; tries++) {
      this.signal.throwIfAborted();
      try {
        const signal = AbortSignal.timeout(REPLY_TIMEOUT);
        return await post(this.sheet.path("ratings", "batch"), body, { idempotencyKey, signal });
      } catch (error) {
        if (!isPassing(error)) throw error;
        this.setback = error;
        this.onChange();
      }
      await new Promise((resolve) => {
        this.#endDelay = resolve;
        setTimeout(resolve, RETRY_DELAYS[tries] ?? RETRY_DELAYS.at(-1));
      });
    }
  }
}

/** Whether the same request may succeed later. */
function isPassing({ status, code }) {
  // A 404 with no code is a proxy's, which has lost the service.
  return !status || [408, 429].includes(status) || status >= 500 || (status === 404 && !code);
}

export function stopsSaving({ status, code }) {
  return status === 401 || ([403, 404].includes(status) && Boolean(code));
}

/** Gives a refusal to the parcels that caused it, and says whether it could tell which. */
function blame(parcels, { message, faults, pointers }) {
  const named = pointers
    .map((pointer, index) => [ITEM_POINTER.exec(pointer), faults[index]])
    .filter(([found]) => found);
  for (const [[, index, field], fault] of named) {
    parcels[index].refuse(fault.replace(/^items\[\d+\]\./, "The "), field);
  }
  if (named.length === 0 && parcels.length === 1) parcels[0].refuse(message);
  return named.length > 0 || parcels.length === 1;
}
