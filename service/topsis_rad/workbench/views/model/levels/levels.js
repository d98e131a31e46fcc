// Model, Levels: a profile, and what can be done with it as a whole.

import { post, send } from "../../../api/http.js";
import { problemPath } from "../../../api/paths.js";
import { mayEdit } from "../../../api/session.js";
import { h } from "../../../lib/dom.js";
import { dateAndTime, exact } from "../../../lib/format.js";
import { LEVEL_LABELS } from "../../../lib/levels.js";
import { byKey, changedEntries, mapOf } from "../../../lib/maps.js";
import { go, problemAddress, refresh } from "../../../lib/router.js";
import { forgetUnsaved, hasUnsaved } from "../../../lib/unsaved.js";
import { button, linkButton } from "../../../ui/buttons.js";
import { saveEdit } from "../../../ui/conflict.js";
import { confirm, openDialog } from "../../../ui/dialog.js";
import { field, select } from "../../../ui/inputs.js";
import { empty, notice, toast } from "../../../ui/messages.js";
import { chosenProfile, profileOptions } from "../../profiles.js";
import { afterSaving, editingForm } from "../save-bar.js";
import { profileEditor } from "./profile-editor.js";
import { loadSample } from "./sample.js";

const CONSEQUENCE =
  "Saving stores only the levels that you changed. If you changed any weight, yours replace all " +
  "the weights, and likewise the group minimums, the tie breakers and the standings.";

export async function levelsView(context) {
  const { problem, query, signal } = context;
  const chosen = chosenProfile(context);
  if (!chosen && !mayEdit()) return empty("No levels yet", "An editor can set them here.");
  const [opened, suppliers] = await Promise.all([
    chosen && send("GET", problemPath(problem, "profiles", chosen.id), { signal }),
    loadSample(context),
  ]);
  if (!chosen || (query.has("new") && mayEdit()))
    return newProfile(context, opened?.body, suppliers);
  return storedProfile(context, opened, suppliers);
}

function levelsAddress(problem, parameters) {
  return problemAddress(problem, "model/levels", parameters);
}

function newProfile({ problem, periods, versions }, original, suppliers) {
  const awaitsPeriods = periods.length > 0 && versions.length === 0;
  const editor = profileEditor(
    problem,
    original ? copyOf(original) : { name: "Standard" },
    suppliers,
  );
  const onSubmit = async () => {
    const { weights, ...rest } = editor.read();
    const made = await post(problemPath(problem, "profiles"), {
      ...rest,
      weights: weights ?? undefined,
    });
    forgetUnsaved();
    const next = awaitsPeriods
      ? "Now bring the periods up to date, under Over time."
      : "Evaluate to rank on it.";
    toast(`The profile is saved. ${next}`);
    go(levelsAddress(problem, { profile: made.id }));
  };
  return editingForm(editor, { submit: "Save profile", onSubmit, isNew: true });
}

function copyOf({ locked_criteria: criteria, locked_groups: groups, ...profile }) {
  const frozenWeights = criteria && byKey([...criteria, ...groups], ({ weight }) => weight);
  return { ...profile, name: `Copy of ${profile.name}`, weights: profile.weights ?? frozenWeights };
}

function storedProfile(context, opened, suppliers) {
  const { problem } = context;
  const profile = opened.body;
  const path = problemPath(problem, "profiles", profile.id);
  const editor = profileEditor(problem, profile, suppliers);
  const initial = editor.read();
  const onSubmit = async () => {
    const mine = editor.read();
    const outcome = await saveEdit(path, {
      opened,
      mine,
      describe,
      changesTo: (stored) => ({
        ...changedEntries(initial, mine),
        levels: changedLevels(profile.levels, mine.levels, stored.levels),
        ...(editor.isOutOfDate && {
          weights: mine.weights,
          group_minimums: mine.group_minimums,
          tie_breakers: mine.tie_breakers,
        }),
      }),
      consequence: CONSEQUENCE,
    });
    afterSaving(outcome, "The profile is saved. Evaluate to rank on it.");
  };
  const outOfDate =
    "The criteria have changed since this profile was saved. Check it and save it again.";
  return [
    profileBar(context, path, opened),
    profile.locked_at && lockNotice(profile),
    editor.isOutOfDate && notice("warning", outOfDate),
    editingForm(editor, {
      submit: "Save profile",
      onSubmit: mayEdit() && !profile.locked_at && onSubmit,
    }),
  ];
}

// The API takes a criterion's levels whole, so those that the user left are sent as they are now.
function changedLevels(before, mine, stored) {
  const merged = ([key, level]) => [
    key,
    level && { ...level, ...stored[key], ...changedEntries(before[key] ?? {}, level) },
  ];
  return mapOf(Object.entries(changedEntries(before, mine)).map(merged));
}

function profileBar({ problem, profiles }, path, { body: profile, etag }) {
  const onChoose = (id) => {
    choice.value = profile.id; // The user may yet decide to stay with unsaved changes.
    go(levelsAddress(problem, { profile: id }));
  };
  const choice = select(profileOptions(profiles), profile.id, { name: "profile", onChoose });
  const remove = async () => {
    const text = `Versions that used “${profile.name}” keep their own copy of it.`;
    if (!(await confirm("Delete this profile?", text, "Delete"))) return;
    await send("DELETE", path, { etag });
    forgetUnsaved();
    go(levelsAddress(problem));
  };
  const actions = [
    linkButton("Copy as a new profile", levelsAddress(problem, { profile: profile.id, new: 1 })),
    !profile.locked_at && button("Lock…", () => lock(path, etag)),
    !profile.locked_at && button("Delete…", remove, { kind: "wary" }),
  ];
  const combine =
    profiles.length > 1 &&
    linkButton("Combine profiles", problemAddress(problem, "model/collective"));
  return h(
    "div.toolbar",
    field("Profile", choice),
    h("div.actions", combine, mayEdit() && actions),
  );
}

async function lock(path, etag) {
  if (hasUnsaved()) {
    await openDialog("Save first", () =>
      h("p", "A lock is for good, so save or undo your changes first."),
    );
    return;
  }
  const text =
    "Locking freezes its levels, weights, criteria and groups for good, and records when. " +
    "Lock before bids are opened, to show that the rules came first. It cannot be undone.";
  if (!(await confirm("Lock this profile?", text, "Lock for good", { kind: "primary" }))) return;
  await post(`${path}/lock`, undefined, { etag });
  toast("The profile is locked.");
  refresh();
}

function lockNotice({ locked_at: lockedAt, locked_by: by }) {
  const who = by ? ` by ${by}` : "";
  return notice(
    "info",
    h("strong", `Locked on ${dateAndTime(lockedAt)}${who}.`),
    " It can never be changed.",
  );
}

function describe({ name, levels, weights, standings, ...rules }) {
  const levelText = (level) =>
    Object.entries({ ...LEVEL_LABELS, if_missing: "If missing" })
      .filter(([field]) => typeof level[field] === "number")
      .map(([field, label]) => `${label.toLowerCase()} ${exact(level[field])}`)
      .concat(level.optional ? "optional" : [])
      .join(", ");
  const each = (map, label, format) =>
    Object.entries(map ?? {}).map(([key, value]) => [`${label} of ${key}`, format(value)]);
  return [
    ["Name", name],
    ...each(levels, "Levels", levelText),
    ...each(weights, "Weight", exact),
    ...each(rules.group_minimums, "Minimum score", exact),
    ["Tie breakers", rules.tie_breakers.join(", ") || null],
    ...standings.map((standing) => [
      `Standing ${standing.name}`,
      `from ${exact(standing.min_score)}`,
    ]),
  ];
}
