// Joins the player to Streamlit, which calls this again whenever the data or the theme changes.

import { createPlayer } from "../../../figures/player/player.js";

// Kept on the window, so that the camera survives an input error or a visit to another page.
window.permqpMemory ??= {};

function plotlyLoaded() {
  return new Promise((resolve) => {
    if (window.permqpPlotly) resolve();
    else window.addEventListener("permqp-plotly", resolve, { once: true });
  });
}

export default function mount({ parentElement, data, setTriggerValue }) {
  const root = parentElement.querySelector(".pq-root");
  root.wanted = data;
  plotlyLoaded().then(() => {
    if (root.wanted !== data) return;
    window.permqpMemory[data.name] ??= {};
    root.player ??= createPlayer(window.permqpPlotly, root, window.permqpMemory[data.name]);
    root.player.load(JSON.parse(data.film), data.canStart ? (point) => setTriggerValue("start", point) : null);
  });
  return () => {
    root.player?.destroy();
    Object.assign(root, { player: null, wanted: null });
  };
}
