// Fitting a figure to the page's theme, and to the size of the screen. Python defines STYLE, from style.py.

// Checking each tick label against the chart's edge is a fifth of a redraw, and the margins leave room anyway.
const AXIS = { type: "linear", fixedrange: true, ticklabeloverflow: "allow" };
const SCALED = ["size", "width", "standoff", "l", "r", "t", "b"];

function channels(colour) {
  if (colour.startsWith("#")) return [1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16));
  return colour
    .match(/[\d.]+/g)
    .slice(0, 3)
    .map(Number);
}

function mixed(one, other, share) {
  const from = channels(one);
  const to = channels(other);
  return `rgb(${from.map((value, i) => Math.round(value + (to[i] - value) * share))})`;
}

// `unit` magnifies text and marks, so that they grow with the picture on a projector.
export function lookOf(root, unit) {
  const { color: ink, fontFamily: family } = getComputedStyle(root);
  const depth = channels(ink)[1] > 128 ? STYLE.depth.dark : STYLE.depth.light;
  const gradient = `linear-gradient(to right, ${depth[0]}, ${depth[1]} ${100 * STYLE.depthMiddle}%, ${depth[2]})`;
  return { ink, family, unit, depth, gradient, key: `${ink} ${family} ${unit}` };
}

function shade(share, [low, middle, high]) {
  if (share < STYLE.depthMiddle) return mixed(low, middle, share / STYLE.depthMiddle);
  return mixed(middle, high, (share - STYLE.depthMiddle) / (1 - STYLE.depthMiddle));
}

function magnified(part, unit, key = "") {
  if (typeof part === "number") return SCALED.includes(key) ? part * unit : part;
  if (part === null || typeof part !== "object" || Array.isArray(part) || key === "meta") return part;
  return Object.fromEntries(Object.entries(part).map(([name, value]) => [name, magnified(value, unit, name)]));
}

export function dressedTrace(plain, { ink, unit, depth }) {
  const trace = magnified(plain, unit);
  if (trace.textfont) trace.textfont.color = mixed(trace.textfont.color ?? ink, ink, STYLE.towardInk);
  if (trace.meta?.role === "vertices") trace.marker.color = trace.marker.color.map((share) => shade(share, depth));
  return trace;
}

export function dressedLayout(plain, { ink, family, unit }, [width, height]) {
  const { title, legend, ...layout } = magnified(plain, unit);
  const clear = "rgba(0,0,0,0)";
  const font = { color: ink, family, size: 12 * unit };
  if (title) layout.margin = { ...layout.margin, t: 8 * unit }; // the player has its own headings
  for (const name of ["xaxis", "yaxis"]) layout[name] = { ...AXIS, ...layout[name] };
  return { ...layout, font, width, height, showlegend: false, paper_bgcolor: clear, plot_bgcolor: clear };
}
