// The API key is kept for this tab alone, and is gone when the tab closes.

// Services behind different prefixes of one host share a storage.
const NAME = `topsis-rad key for ${location.pathname}`;

let key = inStorage((storage) => storage.getItem(NAME));

export function storedKey() {
  return key;
}

export function storeKey(newKey) {
  key = newKey;
  inStorage((storage) => (key ? storage.setItem(NAME, key) : storage.removeItem(NAME)));
}

/** Gives what `use` makes of this tab's storage, or null if there is none. */
export function inStorage(use) {
  try {
    return use(sessionStorage);
  } catch {
    return null; // The browser blocks storage, so the key lasts until the page is reloaded.
  }
}
