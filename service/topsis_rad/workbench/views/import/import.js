// Importing a file, as a new problem or into one: a preview that can be corrected, then the import.

import { post, send } from "../../api/http.js";
import { problemPath } from "../../api/paths.js";
import { mayEdit } from "../../api/session.js";
import { noticeText } from "../../lib/api-words.js";
import { fill, h } from "../../lib/dom.js";
import { counted, listed } from "../../lib/format.js";
import { periodText } from "../../lib/periods.js";
import { go, problemAddress } from "../../lib/router.js";
import { button } from "../../ui/buttons.js";
import { card } from "../../ui/card.js";
import { confirm } from "../../ui/dialog.js";
import { checkFields, form, submitButton } from "../../ui/form.js";
import { field, select, textInput } from "../../ui/inputs.js";
import { toast } from "../../ui/messages.js";
import { editorKeyNeeded, pageTitle } from "../start/page-parts.js";
import { dropZone } from "./drop-zone.js";
import { describeCounts, inWorkbenchWords } from "./messages.js";
import { livePreview } from "./preview.js";

const MODES = [
  ["merge", "Add and update: keep the suppliers that are not in the file"],
  ["replace", "Replace: keep only what the file holds"],
];
const LINE_MODES = [
  ["merge", "Add and update: keep the lines that are not in the file"],
  ["replace", "Replace: first empty each period that the file has lines in"],
];
const SUPPLIERS_CHANGED =
  "Someone changed the suppliers meanwhile, so nothing was stored. " +
  "Press Import to see what replacing them would do now.";

let fileToImport = null;

/** Gives the next import view its file, which no address can carry. */
export function setFileToImport(file) {
  fileToImport = file;
}

export function lineImportView({ problem }) {
  return importView({ problem, observations: true });
}

export function importView({ problem, observations }) {
  if (!mayEdit()) return editorKeyNeeded();
  const body = h("div.stack");
  const holds = problem && (observations ? "lines" : "suppliers");
  const show = (file) =>
    fill(
      body,
      file ? fileSteps(file, problem, observations, () => show(null)) : dropZone(show, holds),
    );
  show(fileToImport);
  fileToImport = null;
  return [!problem && pageTitle("Import a file"), body];
}

function fileSteps(file, problem, observations, startAgain) {
  const submit = submitButton("Import");
  const preview = livePreview(file, problem, {
    actions: button("Choose another file", startAgain),
    observations,
    onReading: (isReady) => submit.toggleAttribute("disabled", !isReady),
  });
  const intoStored = observations ? asLines : intoProblem;
  const { content, store } = problem ? intoStored(problem, file) : asNewProblem(file);
  const onSubmit = async () => {
    // A faulty box never reached the options, which still hold what it said before.
    if (!checkFields(preview.element)) return;
    try {
      await store(preview.options());
    } catch (error) {
      throw Object.assign(error, { message: inWorkbenchWords(error.message), faults: [] });
    }
  };
  return [preview.element, card("Import", form({ content, actions: submit, onSubmit }))];
}

function asNewProblem(file) {
  const name = textInput(file.name.replace(/\.\w+$/, ""), { required: true, maxlength: 500 });
  const store = async (options) => {
    const made = await post("v1/imports", file, { query: { ...options, name: name.value } });
    const next = made.profile ? "Check the levels, then evaluate." : "Now set the levels.";
    const lines = made.problem.calendar ? `${counted(made.observation_count, "line")} of ` : "";
    toast(`${lines}${counted(made.created, "supplier")} imported. ${next}`);
    go(problemAddress(made.problem, "model/levels"));
  };
  return {
    content: h("div.columns", field("Name of the problem", name, "What is being bought.")),
    store,
  };
}

function intoProblem(problem, file) {
  const mode = select(MODES);
  const store = async (options) => {
    const path = problemPath(problem, "imports");
    const query = { ...options, mode: mode.value };
    let etag = null;
    if (mode.value === "replace") {
      const dryRun = await send("POST", path, { body: file, query: { ...query, dry_run: true } });
      if (!(await confirmReplacing(problem, dryRun.body))) return;
      etag = dryRun.etag;
    }
    try {
      toast(describe(await post(path, file, { query, etag })));
    } catch (error) {
      if (error.status === 412) error.message = SUPPLIERS_CHANGED;
      throw error;
    }
    go(problemAddress(problem, "model/suppliers"));
  };
  return { content: h("div.columns", field("What to do", mode)), store };
}

function asLines(problem, file) {
  const mode = select(LINE_MODES);
  const store = async (options) => {
    const path = problemPath(problem, "observations", "imports");
    const query = { ...options, mode: mode.value };
    if (mode.value === "replace") {
      const dryRun = await post(path, file, { query: { ...query, dry_run: true } });
      if (!(await confirmReplacing(problem, dryRun, "order lines"))) return;
    }
    toast(describe(await post(path, file, { query })));
    go(problemAddress(problem, "time/periods"));
  };
  return { content: h("div.columns", field("What to do", mode)), store };
}

function confirmReplacing({ criteria }, dryRun, what = "suppliers") {
  const text = [
    `The result would be: ${describe(dryRun)}`,
    ...dryRun.warnings.map((each) => inWorkbenchWords(noticeText(each, criteria))),
    "Stored versions keep their own data.",
  ];
  return confirm(`Replace the ${what}?`, text.join(" "), "Replace");
}

function describe({ periods = [], alternatives_created: newcomers, ...counts }) {
  const texts = [
    describeCounts(counts),
    periods.length > 0 && `That changes ${listed(periods.map(periodText), 3)}.`,
    newcomers > 0 && `${counted(newcomers, "supplier is", "suppliers are")} new.`,
  ];
  return texts.filter(Boolean).join(" ");
}
