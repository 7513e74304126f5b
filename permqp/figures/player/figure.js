// One frame as a figure for paper or a slide: an SVG on white, with its legend, whatever the page's size and theme.

import { createScreen } from "./screen.js";

const SVG = "http://www.w3.org/2000/svg";
const FIGURE = { width: 1120, narrowWidth: 860, height: 600, margin: 16, mostLegendHeight: 160, unit: 1.15 };
const FIGURE_INK = "#1a1a1a";
const FIGURE_FONT = "Helvetica, Arial, sans-serif";
const PNG_SCALE = 3;

function svgElement(name, attributes, ...children) {
  const element = document.createElementNS(SVG, name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  element.append(...children);
  return element;
}

// The note is HTML, and its words would stand in a paper's own text.
function withoutNote(film) {
  const charts = (names) => names.filter((name) => name !== "note");
  const acts = Object.entries(film.acts).map(([frame, act]) => [
    frame,
    { main: charts(act.main), side: charts(act.side) },
  ]);
  return { ...film, acts: Object.fromEntries(acts) };
}

function unseenPlayer(width) {
  const root = document.createElement("div");
  root.className = "pq-player pq-unseen";
  root.style.cssText = `width: ${width}px; color: ${FIGURE_INK}; font-family: ${FIGURE_FONT};`;
  root.style.setProperty("--height", `${FIGURE.height}px`);
  root.style.setProperty("--unit", FIGURE.unit);
  root.innerHTML = '<div class="pq-layout"><div class="pq-main"></div><div class="pq-side"></div></div><div></div>';
  return document.body.appendChild(root);
}

// Plotly lays out the legend, on a chart that has nothing else.
function drawLegend(Plotly, element, entries, width) {
  const withoutGaps = JSON.parse(JSON.stringify(entries)); // Plotly stumbles on a key whose value is undefined
  const data = withoutGaps.map((entry) => ({ type: "scatter", x: [null], y: [null], ...entry }));
  const layout = {
    width,
    height: FIGURE.mostLegendHeight,
    margin: { l: 0, r: 0, t: 0, b: 0, autoexpand: false },
    xaxis: { visible: false },
    yaxis: { visible: false },
    showlegend: true,
    legend: { orientation: "h", x: 0, y: 1, yanchor: "top", maxheight: FIGURE.mostLegendHeight },
    font: { color: FIGURE_INK, family: FIGURE_FONT, size: 14 },
  };
  Plotly.react(element, data, layout, { staticPlot: true });
}

function placeIn(root, element) {
  const origin = root.getBoundingClientRect();
  const { x, y, width, height } = element.getBoundingClientRect();
  return { x: x - origin.x + FIGURE.margin, y: y - origin.y + FIGURE.margin, width, height };
}

// Plotly draws a chart as several layers, one over the other.
function layersOf(root, element) {
  return [...element.querySelectorAll("svg")].map((layer) => {
    const copy = svgElement("svg", placeIn(root, layer), ...layer.cloneNode(true).childNodes);
    // These catch the pointer, and some programs would paint them black.
    for (const catcher of copy.querySelectorAll('[style*="transparent"]')) catcher.remove();
    for (const line of copy.querySelectorAll("path")) line.style.removeProperty("vector-effect"); // lines grow too
    return copy;
  });
}

function panelOf(root, panel) {
  const parts = [svgElement("rect", { ...placeIn(root, panel), fill: "white" })];
  const heading = panel.querySelector("h4");
  if (heading.offsetHeight) {
    const { x, y } = placeIn(root, heading);
    const size = Number.parseFloat(getComputedStyle(heading).fontSize);
    parts.push(svgElement("text", { x, y: y + size, "font-size": size, "font-weight": 700 }, heading.textContent));
  }
  return [...parts, ...layersOf(root, panel.querySelector(".pq-plot"))];
}

// `viewer` has the turn, the zoom and the labels that were chosen. `caption` describes the figure to a screen reader.
export function figureOf(Plotly, { film, moment, viewer, caption }) {
  const charts = withoutNote(film);
  const hasSide = Object.values(charts.acts).some((act) => act.side.length);
  const width = hasSide ? FIGURE.width : FIGURE.narrowWidth;
  const root = unseenPlayer(width);
  root.classList.toggle("pq-brief", Boolean(film.brief));
  const screen = createScreen(Plotly, root, viewer);
  screen.load(charts, "");
  screen.draw({ ...moment, now: 0, calm: true }, new Set([viewer.values ? "values" : "names"]));
  const legend = root.lastChild;
  drawLegend(Plotly, legend, screen.legend(), width);

  const legendHeight = Math.ceil(legend.querySelector(".legend")?.getBoundingClientRect().height ?? 0);
  const size = { width: width + 2 * FIGURE.margin, height: FIGURE.height + legendHeight + 2 * FIGURE.margin };
  const look = { viewBox: `0 0 ${size.width} ${size.height}`, "font-family": FIGURE_FONT, fill: FIGURE_INK };
  const figure = svgElement(
    "svg",
    { ...size, ...look, role: "img" },
    svgElement("title", {}, caption),
    svgElement("rect", { ...size, fill: "white" }),
    ...[...root.querySelectorAll(".pq-panel")].flatMap((panel) => panelOf(root, panel)),
    ...layersOf(root, legend),
  );
  root.remove();
  // Plotly has a little left to do after it has drawn.
  setTimeout(() => {
    screen.destroy();
    Plotly.purge(legend);
  });
  return figure;
}

async function pngOf(svgFile) {
  const image = new Image();
  image.src = URL.createObjectURL(svgFile);
  await image.decode();
  const canvas = new OffscreenCanvas(PNG_SCALE * image.width, PNG_SCALE * image.height);
  canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
  URL.revokeObjectURL(image.src);
  return canvas.convertToBlob({ type: "image/png" });
}

// `format` is "svg" or "png".
export async function saveFigure(figure, name, format) {
  const svgFile = new Blob([new XMLSerializer().serializeToString(figure)], { type: "image/svg+xml" });
  const href = URL.createObjectURL(format === "png" ? await pngOf(svgFile) : svgFile);
  Object.assign(document.createElement("a"), { href, download: `${name}.${format}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
