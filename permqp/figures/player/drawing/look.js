// Fitting a figure to the page's theme, and to the size of the screen.

// F from lowest to highest, as in style.py. On a dark page it is the bright marks that stand out.
const DEPTH = {
  light: ["#2a1f6b", "#8579cb", "#f6f5fc"],
  dark: ["#f1edff", "#8579cb", "#1d1b2e"],
};
const DEPTH_MIDDLE = 0.3;
const TOWARD_INK = 0.45; // enough to give the palest colour a contrast of 4.5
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
  const depth = channels(ink)[1] > 128 ? DEPTH.dark : DEPTH.light;
  const gradient = `linear-gradient(to right, ${depth[0]}, ${depth[1]} ${100 * DEPTH_MIDDLE}%, ${depth[2]})`;
  return { ink, family, unit, depth, gradient, key: `${ink} ${family} ${unit}` };
}

function shade(share, [low, middle, high]) {
  if (share < DEPTH_MIDDLE) return mixed(low, middle, share / DEPTH_MIDDLE);
  return mixed(middle, high, (share - DEPTH_MIDDLE) / (1 - DEPTH_MIDDLE));
}

function magnified(part, unit, key = "") {
  if (typeof part === "number") return SCALED.includes(key) ? part * unit : part;
  if (part === null || typeof part !== "object" || Array.isArray(part) || key === "meta") return part;
  return Object.fromEntries(Object.entries(part).map(([name, value]) => [name, magnified(value, unit, name)]));
}

export function dressedTrace(plain, { ink, unit, depth }) {
  const trace = magnified(plain, unit);
  // A colour that is clear as a line is too pale as text, so text leans toward the page's own colour.
  if (trace.textfont) trace.textfont.color = mixed(trace.textfont.color ?? ink, ink, TOWARD_INK);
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
