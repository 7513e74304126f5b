// What each trace looks like at a frame. The marks in `meta` come from motion.py.

const POINT_KEYS = ["x", "y", "z", "text", "hovertext"];
const AXES = ["x", "y", "z"];

export function between(from, to, share) {
  return from === null || to === null ? to : from + (to - from) * share;
}

// The entry of a table by frame that holds at this one: each stands until the next.
export function standing(table, frame) {
  return table[Object.keys(table).findLast((first) => first <= frame)];
}

function hiddenTrace(trace) {
  return { ...trace, x: [], y: [], z: [], visible: true };
}

function revealedTrace(trace, shown, frame, share) {
  const { reveal, glide, tail } = trace.meta;
  const pointsBy = (at) => reveal.findLastIndex((first) => first <= at) + 1;
  const before = pointsBy(shown);
  const after = pointsBy(frame);
  const sliding = glide && before > 0 && after > before;
  const cut = { ...trace };
  for (const key of POINT_KEYS.filter((name) => name in trace)) {
    const points = trace[key].slice(0, before);
    const next = trace[key][after - 1];
    if (sliding) points.push(AXES.includes(key) ? between(points.at(-1), next, share) : next);
    cut[key] = points.slice(-tail);
  }
  return cut;
}

function posedTrace(trace, shown, frame, share) {
  const { poses, glide } = trace.meta;
  if (!poses[shown]) return hiddenTrace(trace);
  const pose = { ...trace, ...poses[shown], visible: true };
  if (!glide || !poses[frame]) return pose;
  for (const axis of AXES.filter((name) => name in trace)) {
    pose[axis] = pose[axis].map((from, i) => between(from, poses[frame][axis][i], share));
  }
  return pose;
}

// While `share` runs from 0 to 1, what glides moves toward `frame`, and all else still shows the frame before.
export function tracesAt(traces, { frame, share, shown }, conditions) {
  return traces.map((trace) => {
    const { since = 0, until = Infinity, only, reveal, poses } = trace.meta ?? {};
    const outOfTime = shown < since || shown > until;
    const unwanted = only && !conditions.has(only);
    if (outOfTime || unwanted) return hiddenTrace(trace);
    if (reveal) return revealedTrace(trace, shown, frame, share);
    return poses ? posedTrace(trace, shown, frame, share) : { ...trace, visible: true };
  });
}

export function glidesInto(traces, frame) {
  return traces.some(({ meta }) => {
    if (!meta?.glide) return false;
    if (meta.reveal) return meta.reveal.includes(frame);
    const from = meta.poses[frame - 1];
    const to = meta.poses[frame];
    return Boolean(from && to) && `${from.x}${from.y}` !== `${to.x}${to.y}`;
  });
}
