// What the user has said about a file, and the import options that say it to the API.

// After one of these changes, a letter may name another column.
const LAYOUT_OPTIONS = new Set(["sheet", "header_row", "delimiter"]);
const ROLE_OPTIONS = {
  key: "key_column",
  name: "name_column",
  date: "date_column",
  reference: "reference_column",
  quantity: "quantity_column",
  attribute: "attribute",
  ignored: "ignore",
};
const ROLES_OF_ONE_COLUMN = new Set(["key", "name", "date", "quantity"]);

export class Choices {
  file = {};
  grades = new Map();
  groupWeights = new Map();
  #columns = new Map();

  /** `areObservations` says that the file holds a stored problem's order lines. */
  constructor(onChange, areObservations) {
    Object.assign(this, { onChange, areObservations });
  }

  get areLines() {
    return Boolean(this.areObservations || this.file.calendar);
  }

  setForFile(option, value) {
    // Suppliers and order lines have different roles and aggregates.
    const changesKind = option === "calendar" && Boolean(value) !== this.areLines;
    if (changesKind) Object.assign(this.file, { aggregate: null, date_order: null });
    const startsAgain = changesKind || LAYOUT_OPTIONS.has(option);
    if (startsAgain) this.#columns.clear();
    if (startsAgain || option === "group") this.groupWeights.clear();
    this.file[option] = value;
    this.onChange();
  }

  setGrade(word, number) {
    if (number === null) this.grades.delete(word);
    else this.grades.set(word, number);
    this.onChange();
  }

  setGroupWeight(key, weight) {
    if (weight === null) this.groupWeights.delete(key);
    else this.groupWeights.set(key, weight);
    this.onChange();
  }

  /** What was chosen for a column: any of { role, criterion, direction, aggregate, filter }. */
  of({ letter }) {
    return this.#columns.get(letter) ?? {};
  }

  setForColumn(column, changes) {
    this.#columns.set(column.letter, { ...this.of(column), ...changes });
    this.onChange();
  }

  /** Sets a column's role, and forgets what was chosen under its old one. */
  setRole(column, role, criterion) {
    for (const [letter, other] of this.#columns) {
      if (other.role === role && ROLES_OF_ONE_COLUMN.has(role)) this.#columns.delete(letter);
    }
    this.#columns.set(column.letter, { role, criterion });
    // A weight for what is no longer there would be refused, with no box left to empty.
    this.groupWeights.clear();
    this.onChange();
  }

  options() {
    const options = {};
    const add = (option, value) => {
      options[option] = [options[option] ?? [], value ?? []].flat();
    };
    for (const [option, value] of Object.entries(this.file)) add(option, value);
    for (const [word, number] of this.grades) add("grade", `${word}:${number}`);
    for (const [key, weight] of this.groupWeights) add("group_weight", `${key}:${weight}`);
    for (const [letter, { role, criterion, direction, aggregate, filter }] of this.#columns) {
      const column = `@${letter}`;
      if (ROLE_OPTIONS[role]) add(ROLE_OPTIONS[role], column);
      if (criterion) add("column", `${column}:${criterion}`);
      if (direction) add(direction, column);
      if (aggregate && (this.file.aggregate || this.areLines))
        add("aggregate", `${column}:${aggregate}`);
      if (filter) add("filter", `${column}:${filter}`);
    }
    return options;
  }
}
