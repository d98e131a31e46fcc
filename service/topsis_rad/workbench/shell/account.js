// Signing in with an API key, and showing whose key it is.

import { Refusal } from "../api/http.js";
import { isEvaluator, signIn, signOut } from "../api/session.js";
import { fill, h } from "../lib/dom.js";
import { refresh } from "../lib/router.js";
import { button } from "../ui/buttons.js";
import { card } from "../ui/card.js";
import { form, submitButton } from "../ui/form.js";
import { field } from "../ui/inputs.js";
import { notice } from "../ui/messages.js";
import { mayLeave } from "./leaving.js";

const LEAD = "This service needs an API key. Whoever runs it can make one for you.";
const UNKNOWN = "The service does not accept this key. It may be mistyped, expired or revoked.";

export function showAccount(session) {
  const leave = async () => {
    if (!(await mayLeave())) return;
    signOut();
    refresh();
  };
  document.body.classList.toggle("for-evaluator", isEvaluator());
  fill(
    document.getElementById("account"),
    session?.authenticated && [
      h("span", isEvaluator() ? session.evaluator : `${session.name} · ${session.role}`),
      button("Sign out", leave, { kind: "link" }),
    ],
  );
}

export function signInView({ wasSignedIn }) {
  const key = h("input", { type: "password", required: true, autocomplete: "current-password" });
  const onSubmit = async () => {
    const typed = key.value.trim();
    // A header cannot carry other characters, and no key has any.
    if (!/^[!-~]+$/.test(typed)) throw new Refusal({ detail: UNKNOWN });
    try {
      await signIn(typed);
    } catch (error) {
      throw error.status === 401 ? new Refusal({ detail: UNKNOWN }) : error;
    }
    refresh();
  };
  const content = field("API key", key, "It is kept in this tab until you close it or sign out.");
  return h(
    "div.narrow.stack",
    h("h1", "Sign in"),
    wasSignedIn && notice("warning", "Your key is no longer accepted. It may have expired."),
    card(
      { title: "Your key", lead: LEAD },
      form({ content, actions: submitButton("Sign in"), onSubmit }),
    ),
  );
}
