// The ETag of all of a problem's suppliers, which changes whenever any of them does.

import { send } from "./http.js";
import { problemPath } from "./paths.js";

export async function readSuppliersEtag(problem, signal) {
  const query = { limit: 1 };
  return (await send("GET", problemPath(problem, "alternatives"), { query, signal })).etag;
}
