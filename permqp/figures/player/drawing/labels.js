// Finding each label a place that is clear of lines, marks and other labels. Everything here is in pixels.

const DIRECTIONS = Array.from({ length: 16 }, (_, k) => [Math.sin((k * Math.PI) / 8), -Math.cos((k * Math.PI) / 8)]);
const ALONG_DIRECTIONS = [8, 0, 6, 14].map((k) => DIRECTIONS[k]); // under, over, and then aslant
const GAPS = { firm: [2, 9, 20, 34, 52, 76], along: [2, 8], spare: [1, 6, 12] };
const LEADER_FROM = 15;
const NAMES_APART = [8, 3];
const PRIORITY = ["firm", "along", "spare", "on"];

const ruler = document.createElement("canvas").getContext("2d");
const measured = new Map();
document.fonts.addEventListener("loadingdone", () => measured.clear());

function halfSize(text, { size, weight }, family) {
  const font = `${weight} ${size}px ${family}`;
  if (measured.size > 5000) measured.clear();
  if (!measured.has(font + text)) {
    const lines = text.split("<br>");
    ruler.font = font;
    const width = Math.max(...lines.map((line) => ruler.measureText(line).width));
    measured.set(font + text, [width / 2 + 1.5, size * (0.65 * lines.length - 0.1)]);
  }
  return measured.get(font + text);
}

// A box is [x, y, half its width, half its height].
const overlap = (a, b) => Math.abs(a[0] - b[0]) < a[2] + b[2] && Math.abs(a[1] - b[1]) < a[3] + b[3];

// By separating axes: the box's two, and the segment's normal.
function crosses([x, y, w, h], [x1, y1, x2, y2, thickness]) {
  const dx = (x2 - x1) / 2;
  const dy = (y2 - y1) / 2;
  const ox = x - x1 - dx;
  const oy = y - y1 - dy;
  if (Math.abs(ox) > w + thickness + Math.abs(dx) || Math.abs(oy) > h + thickness + Math.abs(dy)) return false;
  return Math.abs(ox * dy - oy * dx) <= (w + thickness) * Math.abs(dy) + (h + thickness) * Math.abs(dx);
}

function obstaclesOf(traces) {
  const segments = [];
  const boxes = [];
  for (const { x, y, mode, line, marker, meta } of traces) {
    if (meta?.backdrop) continue;
    for (let i = 0; i < x.length; i++) {
      if (x[i] === null) continue;
      if (mode.includes("markers")) {
        const half = (marker.size[i] ?? marker.size) / 2;
        boxes.push([x[i], y[i], half, half]);
      }
      if (mode.includes("lines") && i > 0 && x[i - 1] !== null) {
        segments.push([x[i - 1], y[i - 1], x[i], y[i], line.width / 2]);
      }
    }
  }
  return { segments, boxes };
}

function tagsOf(traces) {
  return traces.flatMap(({ x, y, text, textfont: font, marker, meta, behind }, index) => {
    if (!meta?.tag || x.length === 0) return [];
    const points = x.map((_, i) => [x[i], y[i]]);
    const common = { font, how: meta.tag, radius: (marker?.size ?? 0) / 2, beside: Boolean(meta.vertices) };
    if (meta.tag === "along" || meta.tag === "on") return [{ ...common, key: index, text: text[0], anchors: points }];
    return points.map((point, i) => {
      const isAnswer = common.beside && meta.vertices[i] === meta.answer; // its name is never left out
      const how = isAnswer ? "firm" : meta.tag;
      return { ...common, how, key: `${index} ${i}`, text: text[i], anchors: [point], far: behind?.[i] };
    });
  });
}

// Each place is [anchor's number, direction, gap]. Names lean away from the middle, and other labels toward it.
function* placesFor({ how, anchors, beside }, middle) {
  if (how === "on") {
    for (const anchor of anchors.keys()) yield [anchor, [0, 0], 0];
    return;
  }
  const away = beside ? 1 : -1;
  const outward = middle ? [0, 1].map((k) => (anchors[0][k] - middle[k]) * away) : [0.3, -1];
  const lean = ([dx, dy]) => dx * outward[0] + dy * outward[1];
  const directions = how === "along" ? ALONG_DIRECTIONS : DIRECTIONS.toSorted((a, b) => lean(b) - lean(a));
  for (const gap of GAPS[how]) {
    for (const direction of directions) for (const anchor of anchors.keys()) yield [anchor, direction, gap];
  }
}

function boxAt(tag, [anchor, direction, gap], half, unit) {
  const reach = tag.radius + (gap + (tag.beside ? 7 : 1)) * unit;
  const clear = (k) => direction[k] * reach + Math.max(-1, Math.min(1, 1.6 * direction[k])) * half[k];
  return [tag.anchors[anchor][0] + clear(0), tag.anchors[anchor][1] + clear(1), ...half];
}

// The two ends of a line from the mark to a label that stands far from it. A near label has none.
function leaderTo(tag, [anchor, direction, gap], unit) {
  if (gap <= LEADER_FROM) return null;
  const pointAt = (reach) => tag.anchors[anchor].map((at, k) => at + direction[k] * reach);
  return [pointAt(tag.radius), pointAt(tag.radius + gap * unit)];
}

// `area` is the box to stay in and `taken` are boxes to avoid. `memory` keeps labels from jumping while things move.
export function placeLabels(traces, { area, taken = [], middle, memory, look }) {
  const { segments, boxes } = obstaclesOf(traces);
  const inside = ([x, y, w = 0, h = 0]) => Math.abs(x - area[0]) + w <= area[2] && Math.abs(y - area[1]) + h <= area[3];
  const labels = [];
  const rank = (tag) => PRIORITY.indexOf(tag.how) + (tag.far ? 0.5 : 0);
  boxes.push(...taken);
  for (const tag of tagsOf(traces).sort((a, b) => rank(a) - rank(b))) {
    if (!tag.text || !tag.anchors.some(inside)) continue;
    const half = halfSize(tag.text, tag.font, look.family);
    const at = (place) => boxAt(tag, place, half, look.unit);
    const offMarks = (box) => inside(box) && !boxes.some((other) => overlap(box, other));
    const offLines = (box) => offMarks(box) && !segments.some((segment) => crosses(box, segment));
    const offLabels = (box) => inside(box) && !labels.some((other) => overlap(box, other.box));
    const first = (test) => {
      for (const place of placesFor(tag, middle)) if (test(at(place))) return place;
    };
    const key = `${tag.key} ${tag.text}`;
    let place = memory.has(key) && offLines(at(memory.get(key))) ? memory.get(key) : first(offLines);
    if (place) memory.set(key, place);
    else if (tag.how === "along") place = first(offMarks);
    else if (tag.how === "firm") place = first(offMarks) ?? first(offLabels);
    if (!place) continue;
    const box = at(place);
    // Names that only just missed each other would read as one.
    const apart = tag.beside ? NAMES_APART.map((pixels) => pixels * look.unit) : [0, 0];
    boxes.push([box[0], box[1], box[2] + apart[0], box[3] + apart[1]]);
    const leader = leaderTo(tag, place, look.unit);
    if (leader) segments.push([...leader.flat(), 0.5]);
    labels.push({ ...tag, box, leader });
  }
  return labels;
}

// The traces without their tags, and three more that draw the labels. `toData` undoes the step to pixels.
export function withLabels(traces, labels, toData = (pixel) => pixel) {
  const bare = traces
    .filter(({ meta, mode }) => !(meta?.tag && mode === "text"))
    .map(({ text, ...trace }) =>
      trace.meta?.tag ? { ...trace, mode: trace.mode.replace("+text", "") } : { ...trace, text },
    );
  const xy = (points) => ({ x: points.map((point) => point[0]), y: points.map((point) => point[1]) });
  const leaders = labels.flatMap(({ leader }) => (leader ? [...leader.map(toData), [null, null]] : []));
  const common = { type: "scatter", hoverinfo: "skip" };
  const written = (name, some) => {
    const each = (part) => some.map(({ font }) => font[part]);
    const textfont = { color: each("color"), size: each("size"), weight: each("weight") };
    return {
      ...common,
      ...xy(some.map(({ box }) => toData(box))),
      name,
      mode: "text",
      text: some.map(({ text }) => text),
      textfont,
    };
  };
  // Text is slow to draw, so the labels that follow a moving point are kept apart from the many that stay.
  return [
    ...bare,
    { ...common, ...xy(leaders), name: "leaders", mode: "lines", line: { color: "#868c96", width: 1 } },
    written(
      "labels",
      labels.filter(({ how }) => how !== "firm"),
    ),
    written(
      "firm labels",
      labels.filter(({ how }) => how === "firm"),
    ),
  ];
}
