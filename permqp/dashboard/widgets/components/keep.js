// Keeps the visitor's entries in this tab's storage, and offers them to a session that has lost them.

const NAME = "permqp-entries";
const LEFT_AT = "permqp-left-at";

// Storage may be full or forbidden. An older copy must not stay behind then.
function stored(name, text) {
  try {
    if (text === undefined) return sessionStorage.getItem(name);
    sessionStorage.removeItem(name);
    sessionStorage.setItem(name, text);
  } catch {}
  return null;
}

// After following a link, or Back to another one, the address says what to show.
function hasReturned() {
  const type = performance.getEntriesByType("navigation")[0]?.type;
  return type === "reload" || (type === "back_forward" && stored(LEFT_AT) === location.href);
}

export default function keep({ data, setStateValue }) {
  if (window.permqpKeeper?.session !== data.session) {
    const resumed = window.permqpKeeper || hasReturned();
    window.onpagehide = () => stored(LEFT_AT, location.href);
    window.permqpKeeper = { session: data.session, offered: resumed ? stored(NAME) : null };
  }
  // The page waits for this, even if there is nothing to offer.
  if (data.restored) stored(NAME, data.entries);
  else setStateValue("offer", window.permqpKeeper.offered ?? "");
}
