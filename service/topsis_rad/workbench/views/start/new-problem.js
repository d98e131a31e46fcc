// Starting a problem by hand.

import { post } from "../../api/http.js";
import { PROBLEMS } from "../../api/paths.js";
import { mayEdit } from "../../api/session.js";
import { go, problemAddress } from "../../lib/router.js";
import { forgetUnsaved } from "../../lib/unsaved.js";
import { toast } from "../../ui/messages.js";
import { aboutEditor } from "../model/criteria/about.js";
import { calendarEditor, checkCalendar } from "../model/criteria/calendar.js";
import { criteriaEditor } from "../model/criteria/editor.js";
import { BLANK_CRITERION } from "../model/criteria/rows.js";
import { editingForm } from "../model/save-bar.js";
import { editorKeyNeeded, pageTitle } from "./page-parts.js";

export function newProblemView() {
  if (!mayEdit()) return editorKeyNeeded();
  const about = aboutEditor({});
  const calendar = calendarEditor({});
  const criteria = criteriaEditor({ criteria: [BLANK_CRITERION, BLANK_CRITERION] });
  const create = async () => {
    const typed = { ...about.read(), ...calendar.read(), ...criteria.read() };
    const problem = await post(PROBLEMS, checkCalendar(typed));
    forgetUnsaved();
    toast("The problem is created. Add its suppliers, then set the levels.");
    go(problemAddress(problem, "model/suppliers"));
  };
  const onSubmit = () => criteria.saving(create);
  return [
    pageTitle("New problem"),
    editingForm([about, calendar, criteria], { submit: "Create problem", onSubmit, isNew: true }),
  ];
}
