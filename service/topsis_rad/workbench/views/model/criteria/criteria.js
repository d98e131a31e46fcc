// Model, Criteria: the problem's name, calendar, criteria, groups and weights.

import { get, send } from "../../../api/http.js";
import { problemPath } from "../../../api/paths.js";
import { mayEdit, mayForce } from "../../../api/session.js";
import { counted, exact, listed } from "../../../lib/format.js";
import { byKey, changedEntries } from "../../../lib/maps.js";
import { address, go } from "../../../lib/router.js";
import { isObserved, isRated, sourceText } from "../../../lib/sources.js";
import { forgetUnsaved } from "../../../lib/unsaved.js";
import {
  definedGradesOf,
  directionOf,
  limitsText,
  nameOf,
  nameWithUnit,
} from "../../../lib/words.js";
import { button } from "../../../ui/buttons.js";
import { saveEdit } from "../../../ui/conflict.js";
import { confirm } from "../../../ui/dialog.js";
import { notice, toast } from "../../../ui/messages.js";
import { afterSaving, editingForm } from "../save-bar.js";
import { aboutEditor } from "./about.js";
import { calendarEditor, calendarText, checkCalendar } from "./calendar.js";
import { criteriaEditor } from "./editor.js";

export function criteriaView(context) {
  const { problem, profiles } = context;
  const about = aboutEditor(problem, deleteButton(context));
  const calendar = calendarEditor(problem);
  const criteria = criteriaEditor(problem);
  const read = () => ({ ...about.read(), ...calendar.read(), ...criteria.read() });
  const initial = read();
  const onSubmit = () =>
    criteria.saving(async () => {
      const changes = changedEntries(initial, checkCalendar(read()));
      // The two lists name each other, so neither goes without the other.
      if (changes.criteria || changes.groups) Object.assign(changes, criteria.read());
      afterSaving(
        await save(context, read(), changes),
        "Saved. Evaluate to rank on these criteria.",
      );
    });
  const overruling = profiles.filter((profile) => profile.weights || profile.locked_at);
  const names = listed(overruling.map(({ name }) => `“${name}”`));
  const warning = `These weights do not apply under ${names}, whose own are under Levels.`;
  return editingForm(
    [about, calendar, criteria, overruling.length > 0 && notice("info", warning)],
    {
      submit: "Save criteria",
      onSubmit: mayEdit() && onSubmit,
    },
  );
}

async function save({ problem, etag }, mine, changes) {
  const attempt = (query) =>
    saveEdit(problemPath(problem), {
      opened: { body: problem, etag },
      consequence: "If you changed any criterion or group, saving replaces them all with yours.",
      changesTo: () => changes,
      query,
      mine,
      describe,
    });
  try {
    return await attempt();
  } catch (error) {
    if (error.code !== "criterion_has_values") throw error;
    // Someone else may have added a criterion meanwhile, which this list would drop too.
    const { criteria } = await get(problemPath(problem));
    const loss = describeLoss(criteria, mine.criteria);
    if (!mayForce()) throw Object.assign(error, { message: `${loss} That takes an admin's key.` });
    const agreed = await confirm("Erase values?", `${loss} Stored versions keep theirs.`, "Erase");
    return agreed ? attempt({ force: true }) : "editing";
  }
}

function describeLoss(stored, mine) {
  const kept = byKey(mine);
  const names = (test) => listed(stored.filter(test).map(nameOf));
  const dropped = names(({ key }) => !kept[key]);
  const leaving = (isOf) => names((each) => isOf(each) && kept[each.key] && !isOf(kept[each.key]));
  const [moved, unrated] = [isObserved, isRated].map(leaving);
  const losesMarks = stored.some((each) => isRated(each) && !kept[each.key]);
  const texts = [
    dropped &&
      `Removing ${dropped} erases the suppliers' values${losesMarks ? " and marks" : ""} there.`,
    moved && `No longer taking ${moved} from order lines erases those values in every line.`,
    unrated && `No longer taking ${unrated} from marks erases those marks and their moderations.`,
  ];
  return texts.filter(Boolean).join(" ");
}

function describe({ name, description, calendar, criteria, groups }) {
  const summary = (item, ...more) =>
    [nameWithUnit(item), `weight ${exact(item.weight)}`, item.group && `in ${item.group}`, ...more]
      .filter(Boolean)
      .join(", ");
  const criterionSummary = (criterion) =>
    summary(
      criterion,
      directionOf(criterion).toLowerCase(),
      limitsText(criterion)?.toLowerCase(),
      sourceText(criterion)?.toLowerCase(),
      ...definedGradesOf(criterion).map((pair) => pair.join(" = ")),
    );
  return [
    ["Name", name],
    ["Description", description],
    ["Calendar", calendarText(calendar)],
    ["Order of criteria", criteria.map(({ key }) => key).join(", ")],
    ...criteria.map((criterion) => [`Criterion ${criterion.key}`, criterionSummary(criterion)]),
    ...groups.map((group) => [`Group ${group.key}`, summary(group)]),
  ];
}

function deleteButton({ problem, etag, versions, periods, profiles }) {
  const force =
    versions.length > 0 || periods.length > 0 || profiles.some((profile) => profile.locked_at);
  if (!(force ? mayForce() : mayEdit())) return null;
  const remove = async () => {
    const all = `its suppliers${periods.length > 0 ? " and their order lines" : ""}, its profiles and ${counted(versions.length, "stored version")}`;
    const text = `This deletes “${problem.name}” with ${all}. It cannot be undone.`;
    if (!(await confirm("Delete this problem?", text, "Delete for good"))) return;
    const erase = (query) => send("DELETE", problemPath(problem), { etag, query });
    try {
      await erase(force ? { force } : {});
    } catch (error) {
      if (error.code !== "problem_has_ratings") throw error;
      const loss = "Its evaluators have given marks, which would be lost for good.";
      if (!mayForce())
        throw Object.assign(error, { message: `${loss} That takes an admin's key.` });
      if (!(await confirm("Erase the marks too?", loss, "Erase"))) return;
      await erase({ force: true });
    }
    forgetUnsaved();
    toast("The problem is deleted.");
    go(address(""));
  };
  return button("Delete problem…", remove, { kind: "wary" });
}
