// Addresses. They live after the "#", so the page works under any path prefix.
// Users' keys travel in the query, never in the path.

const listeners = [];

/** Builds "?a=1&b=2". It leaves out null and undefined, and repeats the name for a list. */
export function queryString(parameters = {}) {
  const pairs = Object.entries(parameters).flatMap(([name, value]) =>
    [value ?? []].flat().map((each) => [name, each]),
  );
  return pairs.length > 0 ? `?${new URLSearchParams(pairs)}` : "";
}

export function address(path, parameters) {
  return `#/${path}${queryString(parameters)}`;
}

export function problemAddress(problem, view, parameters) {
  return address(`problems/${encodeURIComponent(problem.id)}/${view}`, parameters);
}

export function currentPlace() {
  const [, path, query] = /^#?\/?([^?]*)\??(.*)$/s.exec(location.hash);
  return { path, query: new URLSearchParams(query) };
}

/** The present address with some parameters changed; null removes one. */
export function addressWith(changes) {
  const { path, query } = currentPlace();
  const kept = [...query.keys()].map((name) => [name, query.getAll(name)]);
  return address(path, { ...Object.fromEntries(kept), ...changes });
}

export function go(to) {
  if (new URL(to, location.href).href === location.href) refresh();
  else location.hash = to;
}

/** Notes a view's own state in the address, without drawing the view again. */
export function remember(changes) {
  history.replaceState(null, "", addressWith(changes));
}

export function refresh() {
  for (const listener of listeners) listener();
}

export function onRefresh(listener) {
  listeners.push(listener);
}
