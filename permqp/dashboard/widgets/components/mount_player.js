// Joins the player to Streamlit, which calls this again whenever the data or the theme changes.

import { createPlayer } from "../../../figures/player/player.js";

// Kept on the window, so that the camera survives an input error or a visit to another page.
window.permqpViewers ??= {};

// We keep our own reference, because Streamlit sets window.Plotly too.
function plotlyFrom(src) {
  window.permqpPlotly ??= new Promise((resolve, reject) => {
    const onload = () => resolve(window.Plotly);
    const onerror = () => {
      window.permqpPlotly = null;
      reject();
    };
    document.head.append(Object.assign(document.createElement("script"), { src, onload, onerror }));
  });
  return window.permqpPlotly;
}

export default function mount({ parentElement, data, setTriggerValue }) {
  const root = parentElement.querySelector(".pq-root");
  root.wanted = data;
  const show = (Plotly) => {
    if (root.wanted !== data) return;
    window.permqpViewers[data.name] ??= {};
    const around = root.closest("[data-testid=stMainBlockContainer]");
    root.player ??= createPlayer(Plotly, root, { viewer: window.permqpViewers[data.name], around });
    root.player.load(JSON.parse(data.film), data.canStart ? (point) => setTriggerValue("start", point) : null);
  };
  plotlyFrom(data.plotly).then(show, () => {
    root.textContent = "The picture could not be loaded from the server. Reload the page.";
  });
  return () => {
    root.player?.destroy();
    Object.assign(root, { player: null, wanted: null });
  };
}
