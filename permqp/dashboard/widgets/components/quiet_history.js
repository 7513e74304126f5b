// Streamlit adds a history entry whenever the address changes. Edits change it often, which would trap Back.

if (!Object.hasOwn(history, "pushState")) {
  history.pushState = (state, title, url) => {
    const samePage = new URL(url, location.href).pathname === location.pathname;
    History.prototype[samePage ? "replaceState" : "pushState"].call(history, state, title, url);
  };
}
