// Traces that follow a dragged point. The marks in `meta` come from motion.py.

import { dotProduct } from "./camera.js";

// A point of the hexagon's plane, in the picture's coordinates.
export function spotOf(point, { centre, axes }) {
  const offset = point.map((value) => value - centre);
  return axes.map((axis) => dotProduct(axis, offset) / dotProduct(axis, axis));
}

function byRegions(regions, spot) {
  const place = [...spot, 1];
  const depths = regions.map(({ walls }) => Math.min(...walls.map((wall) => dotProduct(wall, place))));
  return regions[depths.indexOf(Math.max(...depths))].mapping.map((row) => [dotProduct(row, place)]);
}

// The point has gone from `home` to `spot`.
export function carriedTo(traces, home, spot) {
  const shifted = (values, k) => values.map((value) => (value === null ? null : value + spot[k] - home[k]));
  return traces.map((trace) => {
    const { carried, regions } = trace.meta ?? {};
    if (!carried && !regions) return trace;
    const [x, y] = carried ? [trace.x, trace.y].map(shifted) : byRegions(regions, spot);
    return { ...trace, x, y };
  });
}
