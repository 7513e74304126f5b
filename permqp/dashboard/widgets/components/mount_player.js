// Joins the player to Streamlit, which calls this again whenever the data or the theme changes.

// Kept on the window, so that the camera survives an input error or a visit to another page.
window.permqpViewers ??= {};

// In the lesson, a clicker presses Back and Next; but first Show me, while a question is open.
function turnPage({ detail: by }) {
  const buttons = [...document.querySelectorAll(".st-key-steps .stButton button")];
  const showMe = document.querySelector("[class*=st-key-show_me] button");
  const pressed = by > 0 ? (showMe ?? buttons.at(-1)) : buttons[0];
  pressed?.click();
}

// The page has usually asked for the script already. If that failed, its tag has gone, and we ask again.
// The name is relative to where the page was loaded from, since Streamlit may change the address afterwards.
function playerFrom(name) {
  const src = new URL(name, performance.getEntriesByType("navigation")[0]?.name ?? location.href);
  return new Promise((resolve, reject) => {
    if (window.permqpCreatePlayer) return resolve(window.permqpCreatePlayer);
    const script = document.getElementById("permqp-player") ?? Object.assign(document.createElement("script"), { src });
    script.addEventListener("load", () => resolve(window.permqpCreatePlayer));
    script.addEventListener("error", reject);
    if (!script.isConnected) document.head.append(script);
  });
}

// The tabs change the address without drawing the player again.
function withOpenTab(link) {
  const now = new URLSearchParams(location.search);
  const chosen = ["tab", "best"].filter((name) => now.has(name));
  return [link, ...chosen.map((name) => `${name}=${encodeURIComponent(now.get(name))}`)].join("&");
}

export default function mount({ parentElement, data, setTriggerValue }) {
  const root = parentElement.querySelector(".pq-root");
  root.wanted = data;
  root.addEventListener("pq-page", turnPage);
  const show = (createPlayer) => {
    if (root.wanted !== data) return;
    window.permqpViewers[data.name] ??= {};
    const around = root.closest("[data-testid=stMainBlockContainer]");
    root.player ??= createPlayer(root, { viewer: window.permqpViewers[data.name], around });
    const onStart = data.canStart ? (point) => setTriggerValue("start", point) : null;
    root.player.load(JSON.parse(data.film), {
      onStart,
      link: data.link && (() => withOpenTab(data.link)),
      view: data.view,
      subject: data.subject,
    });
  };
  playerFrom(data.script).then(show, () => {
    root.textContent = "The picture could not be loaded from the server. Reload the page.";
  });
  return () => {
    root.player?.destroy();
    Object.assign(root, { player: null, wanted: null });
  };
}
