// One bid on one criterion: what is stored, what the evaluator wants, and what is still to be sent.
// A mark is a number, null for an abstention, or undefined for none.

import { choiceFor, readMark } from "./scales.js";

export class Cell {
  /** The text of the number box, until it has been taken as the mark. */
  typed = null;
  /** Why the typed text is no mark. */
  mistake = null;
  /** Why the edit is not sent, until it is changed or the evaluator insists. */
  refusal = null;
  /** It rises with every edit and every save, so that an older reading is not believed. */
  revision = 0;
  // The revision of each unsaved edit. To compare with what is stored would not do: after a lost
  // reply, that is not known.
  #edits = { mark: 0, comment: 0 };

  constructor(bid, criterion, scale, item) {
    Object.assign(this, { bid, criterion, scale });
    this.absorb(item);
  }

  get id() {
    return JSON.stringify([this.bid.key, this.criterion.key]);
  }

  get isMarked() {
    return this.mark !== undefined;
  }

  /** Whether the mark is a number that no tap gives. */
  get isOffScale() {
    return typeof this.mark === "number" && !choiceFor(this.scale, this.mark);
  }

  get isUnsaved() {
    return this.typed !== null || this.#edits.mark > 0 || this.#edits.comment > 0;
  }

  /** Whether all that is unsaved is a comment, which the service takes only with a mark. */
  get awaitsMark() {
    return !this.isMarked && !this.#edits.mark && this.#edits.comment > 0 && this.typed === null;
  }

  get isSendable() {
    return !this.refusal && (this.#edits.mark > 0 || (this.isMarked && this.#edits.comment > 0));
  }

  get isBeingTyped() {
    return this.typed !== null && !this.mistake;
  }

  /** Why it will not be saved unless the evaluator acts, or null. */
  get fault() {
    return this.mistake ?? this.refusal;
  }

  /** Takes a sheet's item as what is stored, and shows it wherever there is no edit. */
  absorb({ status, value, comment }) {
    this.stored = { mark: status === "outstanding" ? undefined : value, comment: comment ?? "" };
    if (!this.#edits.mark) this.mark = this.stored.mark;
    if (!this.#edits.comment) this.comment = this.stored.comment;
  }

  setMark(mark) {
    Object.assign(this, { mark, typed: null, mistake: null });
    this.#note("mark");
    // The service erases the comment with the mark. Here it stays, for the next mark.
    if (!this.isMarked) this.setComment(this.comment);
  }

  takeBack() {
    if (this.isMarked) this.setMark(undefined);
    else Object.assign(this, { typed: null, mistake: null });
  }

  setComment(comment) {
    this.comment = comment;
    this.#note("comment");
    if (!this.isMarked && !comment.trim()) this.#edits.comment = 0;
  }

  type(text) {
    Object.assign(this, { typed: text, mistake: null });
  }

  /** Takes the typed text as the mark. Emptying the box takes back a mark that stood in it. */
  readTyped() {
    if (!this.isBeingTyped) return;
    const { value, error } = readMark(this.scale, this.typed);
    if (error) this.mistake = error;
    else if (value !== null) this.setMark(value);
    else if (this.isOffScale) this.setMark(undefined);
    else this.typed = null;
  }

  insist() {
    this.refusal = null;
  }

  /** Forgets every edit. */
  revert() {
    this.#edits = { mark: 0, comment: 0 };
    Object.assign(this, this.stored, { typed: null, mistake: null, refusal: null });
  }

  /** Gives { item, accept(), refuse(reason, field) }. The item holds only what was edited. */
  parcel() {
    const { mark, comment, isMarked } = this;
    const sent = isMarked ? { ...this.#edits } : { mark: this.#edits.mark };
    const item = { key: this.bid.key, criterion: this.criterion.key };
    if (sent.mark) Object.assign(item, isMarked ? { value: mark } : { erase: true });
    if (sent.comment) item.comment = comment.trim() ? comment : null;
    const accept = () => {
      if (sent.mark) this.stored.mark = mark;
      if (sent.comment || !isMarked) this.stored.comment = item.comment ?? "";
      for (const [part, revision] of Object.entries(sent)) {
        if (this.#edits[part] === revision) this.#edits[part] = 0;
      }
      this.revision += 1;
    };
    const refuse = (reason, field) => {
      if (Object.entries(sent).some(([part, revision]) => this.#edits[part] !== revision)) return;
      // A comment alone is refused for its value when the mark was taken back elsewhere.
      if (field === "value" && !sent.mark) {
        this.absorb({ status: "outstanding" });
        this.setComment(this.comment);
      } else this.refusal = reason;
    };
    return { item, accept, refuse };
  }

  /** The unsaved edits, as JSON can hold them. */
  toDraft() {
    const { typed, stored, mark, comment } = this;
    const edited = Object.keys(this.#edits).filter((part) => this.#edits[part]);
    return { edited, typed, stored, mark, comment };
  }

  /** Makes a draft's edits again. One that would overwrite a later save is held back. */
  restore(draft) {
    const differing = draft.edited.filter((part) => draft[part] !== this.stored[part]);
    if (differing.includes("mark")) this.setMark(draft.mark);
    if (draft.edited.includes("comment") && (differing.includes("comment") || !this.isMarked)) {
      this.setComment(draft.comment);
    }
    if (draft.typed !== null) this.type(draft.typed);
    this.readTyped();
    const parts = draft.typed === null ? differing : [...differing, "mark"];
    if (this.isSendable && parts.some((part) => draft.stored[part] !== this.stored[part])) {
      this.refusal = "This was changed elsewhere after you entered it.";
    }
  }

  #note(part) {
    this.revision += 1;
    this.#edits[part] = this.revision;
    this.refusal = null;
  }
}
