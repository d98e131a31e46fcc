// Requests to the service. Addresses are relative, and every refusal becomes a Refusal.

import { inBuyersWords } from "../lib/api-words.js";
import { parseJson } from "../lib/maps.js";
import { queryString } from "../lib/router.js";
import { storedKey } from "./key.js";

const LARGEST_PAGE = 10_000;
const MOST_TRIES = 10;

/**
 * A failed request or check, with a message for the user. `faults` lists each invalid
 * field, and `pointers` where each is in the request.
 */
export class Refusal extends Error {
  constructor({ status = 0, code = "", detail, faults = [], pointers = [] }) {
    super(detail);
    Object.assign(this, { status, code, faults, pointers });
  }
}

export async function get(path, query, options) {
  return (await send("GET", path, { query, ...options })).body;
}

export async function post(path, body, options) {
  return (await send("POST", path, { body, ...options })).body;
}

/** For a request that may be sent again after a lost reply, and must be carried out once. */
export function newIdempotencyKey() {
  return crypto.getRandomValues(new Uint32Array(4)).join("-");
}

/** The items of every page of a list. */
export async function getAll(path, query, options) {
  const items = [];
  let cursor = null;
  do {
    const page = await get(path, { ...query, limit: LARGEST_PAGE, cursor }, options);
    items.push(...page.items);
    cursor = page.next_cursor;
  } while (cursor);
  return items;
}

/** Sends a request and gives { body, etag }. `options.body` is a file, or a value for JSON. */
export async function send(method, path, options) {
  const { response, content } = await exchange(method, path, options, (reply) => reply.text());
  // A proxy that compresses a reply marks its tag as weak, and If-Match would never match that.
  const etag = response.headers.get("ETag")?.replace(/^W\//, "");
  return { body: content ? parseJson(content) : null, etag };
}

/** Saves a reply as a file. A plain link would not carry the API key. */
export async function download(path, query, fileName) {
  const { content } = await exchange("GET", path, { query }, (reply) => reply.blob());
  const link = document.createElement("a");
  Object.assign(link, { href: URL.createObjectURL(content), download: fileName });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

async function exchange(method, path, options = {}, read) {
  const { query, body, etag, idempotencyKey, signal, key = storedKey() } = options;
  const isJson = body !== undefined && !(body instanceof Blob);
  const headers = new Headers();
  if (body) headers.set("Content-Type", isJson ? "application/json" : "application/octet-stream");
  if (key) headers.set("Authorization", `Bearer ${key}`);
  if (idempotencyKey) headers.set("Idempotency-Key", idempotencyKey);
  if (etag) headers.set("If-Match", etag);
  const request = { method, headers, signal, body: isJson ? JSON.stringify(body) : body };
  try {
    const response = await fetchPatiently(path + queryString(query), request);
    return { response, content: await read(response) };
  } catch (error) {
    if (error instanceof Refusal || signal?.aborted) throw error;
    throw new Refusal({ detail: "The service did not answer. Check your connection." });
  }
}

/** Gives a successful response. While the service is busy, which changes nothing, it asks again. */
async function fetchPatiently(url, request) {
  for (let tries = 1; ; tries++) {
    const response = await fetch(url, { ...request, cache: "no-store" });
    if (response.ok) return response;
    const refusal = await refusalIn(response);
    if (refusal.code !== "busy" || tries === MOST_TRIES) throw refusal;
    const seconds = Number(response.headers.get("Retry-After"));
    await new Promise((resolve) => setTimeout(resolve, seconds * 1000));
  }
}

async function refusalIn(response) {
  if (response.headers.get("Content-Type")?.startsWith("application/problem+json")) {
    const { detail, errors = [], ...rest } = await response.json();
    const faults = errors.map((fault) => inBuyersWords(fault.detail));
    const pointers = errors.map((fault) => fault.pointer);
    return new Refusal({ ...rest, detail: inBuyersWords(detail), faults, pointers });
  }
  const { status } = response;
  return new Refusal({ status, detail: `The server answered with the HTTP status ${status}.` });
}
