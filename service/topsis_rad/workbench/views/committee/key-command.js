// The command that makes an evaluator's key. Keys are made on the server, never through the API.

import { openSession } from "../../api/session.js";
import { h } from "../../lib/dom.js";
import { openDialog } from "../../ui/dialog.js";
import { notice } from "../../ui/messages.js";

const FIRST_KEY =
  "This service has no keys, so anyone who reaches it sees everything. Once it has one, everybody " +
  "needs one, so make your own first:";

export async function showKeyCommand(problem, name) {
  const { authenticated, workspace } = await openSession();
  const command = (options) => {
    const all = Object.entries({ ...options, ...(workspace !== "default" && { workspace }) });
    const words = all.map(([option, value]) => [" ", h("span", `--${option}=${shellWord(value)}`)]);
    return h("code.command", "topsis-rad keys create", words);
  };
  const own = h("div.stack.tight", h("p", FIRST_KEY), command({ role: "admin", name: "chair" }));
  await openDialog(`A key for ${name}`, () => [
    !authenticated && notice("warning", own),
    h("p", "Whoever runs the service makes the key with this command, in a shell such as bash:"),
    command({ role: "evaluator", problem: problem.id, name }),
    h(
      "p",
      "It prints the key once. With it they sign in at ",
      h("code", location.origin + location.pathname),
      ", and reach only their own marks for this problem.",
    ),
  ]);
}

// Within single quotes a POSIX shell expands nothing, and only the quote itself needs care.
function shellWord(text) {
  return /^[\w.-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}
