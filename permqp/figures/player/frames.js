// What each trace looks like at a frame. The marks in `meta` come from motion.py.

const POINT_KEYS = ["x", "y", "z", "text", "hovertext"];
const AXES = ["x", "y", "z"];

function between(from, to, share) {
  return from === null || to === null ? to : from + (to - from) * share;
}

// A trace with one empty point draws nothing but keeps its place in the legend.
function hiddenTrace(trace) {
  if (trace.type === "mesh3d") return { ...trace, visible: false };
  const blank = { ...trace, visible: true, text: [""] };
  for (const axis of AXES) if (axis in trace) blank[axis] = [null];
  return blank;
}

function revealedTrace(trace, frame, share) {
  const { reveal, grow } = trace.meta;
  const count = reveal.findLastIndex((first) => first <= frame) + 1;
  if (count === 0) return hiddenTrace(trace);
  const shown = { ...trace };
  for (const key of POINT_KEYS) if (key in trace) shown[key] = trace[key].slice(0, count);
  if (grow && share < 1 && count > 1 && reveal[count - 1] === frame) {
    for (const axis of AXES) {
      if (axis in shown) shown[axis][count - 1] = between(trace[axis][count - 2], trace[axis][count - 1], share);
    }
  }
  return shown;
}

function posedTrace(trace, frame, share) {
  const { poses, glide } = trace.meta;
  if (!poses[frame]) return hiddenTrace(trace);
  const shown = { ...trace, ...poses[frame], visible: true };
  const before = poses[frame - 1];
  if (glide && share < 1 && before) {
    for (const axis of AXES) {
      if (axis in before) shown[axis] = shown[axis].map((to, i) => between(before[axis][i], to, share));
    }
  }
  return shown;
}

// `share` runs from 0 to 1 as the picture moves from the frame before to this one.
export function tracesAt(traces, frame, share) {
  return traces.map((trace) => {
    if (trace.meta?.reveal) return revealedTrace(trace, frame, share);
    if (trace.meta?.poses) return posedTrace(trace, frame, share);
    return frame < (trace.meta?.from ?? 0) ? hiddenTrace(trace) : { ...trace };
  });
}
