// Streamlit adds a history entry whenever the address changes. Edits change it often, which would trap Back.
// So only another page, or another step of the lesson, gets an entry.

if (!Object.hasOwn(history, "pushState")) {
  history.pushState = (state, title, url) => {
    const [from, to] = [new URL(location.href), new URL(url, location.href)];
    const leavesAStep = from.searchParams.has("step") && from.searchParams.get("step") !== to.searchParams.get("step");
    const isNewPlace = from.pathname !== to.pathname || leavesAStep;
    History.prototype[isNewPlace ? "pushState" : "replaceState"].call(history, state, title, url);
  };
}
