// Who the service takes the user to be, and what that role may do.

import { get } from "./http.js";
import { storeKey } from "./key.js";

let session = null;
let refusal = null;

/** Gives the session, and asks the service only once. It fails with a 401 if a key is needed. */
export async function openSession(signal) {
  if (refusal) throw refusal;
  session ??= await get("v1/session", {}, { signal });
  return session;
}

/** Ends the session after a 401, which `openSession` then gives without asking again. */
export function noteRefusedKey(error) {
  session = null;
  refusal = error;
}

/** Signs in, and keeps the key only if the service accepts it. */
export async function signIn(key) {
  session = await get("v1/session", {}, { key });
  refusal = null;
  storeKey(key);
}

export function signOut() {
  session = null;
  refusal = null;
  storeKey(null);
}

/** Whether the key reaches only one evaluator's marks. */
export function isEvaluator() {
  return session?.role === "evaluator";
}

export function mayEdit() {
  return session?.role === "editor" || mayForce();
}

/** Whether the role may destroy stored versions and values. */
export function mayForce() {
  return session?.role === "admin";
}
