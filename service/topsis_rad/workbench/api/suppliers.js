// Reading a problem's suppliers as they are today.

import { get, send } from "./http.js";
import { problemPath } from "./paths.js";

export const MOST_TO_CHOOSE_FROM = 500;

/** The ETag of all of them, which changes whenever any of them does. */
export async function readSuppliersEtag(problem, signal) {
  const query = { limit: 1 };
  return (await send("GET", problemPath(problem, "alternatives"), { query, signal })).etag;
}

/**
 * Gives the first page of suppliers, with `find(keys)`. That resolves to a Map of those that
 * exist, by key, whichever page they are on.
 */
export async function loadSuppliers(problem, signal) {
  const read = (query) => get(problemPath(problem, "alternatives"), query, { signal });
  const page = await read({ limit: MOST_TO_CHOOSE_FROM });
  const known = new Map(page.items.map((each) => [each.key, each]));
  const lookUp = async (key) => known.set(key, (await read({ key })).items[0]);
  const find = async (keys) => {
    const unknown = [...new Set(keys)].filter((key) => !known.has(key));
    if (page.next_cursor) await Promise.all(unknown.map(lookUp));
    return new Map(keys.filter((key) => known.get(key)).map((key) => [key, known.get(key)]));
  };
  return { ...page, find };
}

/** The items, each with the `name` that its `key` has today, if that supplier is still there. */
export async function withNames(items, suppliers) {
  const found = await suppliers.find(items.map(({ key }) => key));
  return items.map((item) => ({ ...item, name: found.get(item.key)?.name }));
}
