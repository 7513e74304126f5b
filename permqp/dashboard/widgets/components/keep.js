// Keeps the visitor's entries in this tab's storage, and offers them to a session that has lost them.

const NAME = "permqp-entries";

// Storage may be full or forbidden. An older copy must not stay behind then.
function stored(text) {
  try {
    if (text === undefined) return sessionStorage.getItem(NAME);
    sessionStorage.removeItem(NAME);
    sessionStorage.setItem(NAME, text);
  } catch {}
  return null;
}

export default function keep({ data, setStateValue }) {
  if (window.permqpKeeper?.session !== data.session) {
    // After following a link, or Back to one, the address says what to show.
    const resumed = window.permqpKeeper || performance.getEntriesByType("navigation")[0]?.type === "reload";
    window.permqpKeeper = { session: data.session, offered: resumed ? stored() : null };
  }
  // The page waits for this, even if there is nothing to offer.
  if (data.restored) stored(data.entries);
  else setStateValue("offer", window.permqpKeeper.offered ?? "");
}
