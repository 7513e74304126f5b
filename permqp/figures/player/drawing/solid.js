// The panel that shows the hexagon or the solid, and where its camera stands.

import { cameraBetween, extentOf, extremesOf, fitting, fittingAnyTurn, projector, pushed, rowsOf } from "./camera.js";
import { carriedTo, spotOf } from "./carried.js";
import { tracesAt } from "./frames.js";
import { placeLabels, withLabels } from "./labels.js";
import { dressedLayout, dressedTrace } from "./look.js";
import { projected, spotsOf } from "./projection.js";

const TURN_MS = 900;
const LEAST_ZOOMED_POINTS = 7;
const LABEL_ROOM = 0.15; // in radii of the solid

// `viewer` outlives the panel. It holds what the viewer has chosen: `turn` and `zoomed`.
// A turn during the proof is forgotten after it, so the `proofTurn` of a saved figure or a link is used once.
export function createSolid(plot, scene, viewer) {
  const byRole = (role) => scene.data.find((trace) => trace.meta?.role === role);
  const allowed = spotsOf(byRole("vertices"));
  const vertices = [...allowed, ...scene.data.filter((trace) => trace.name === "ruled out").flatMap(spotsOf)];
  const point = byRole("point");
  const start = byRole("start");
  const Y = scene.data.filter((trace) => trace.meta?.role === "Y").flatMap(spotsOf);
  const sphere = scene.data.find((trace) => trace.meta?.faces_viewer); // as it is at the end, when it is largest
  const glides = scene.data.some((trace) => trace.meta?.glide);
  let traces, layout, look, room, camera, flight, drawn, memory;
  let proving = false;
  let proofTurn = null;
  let shown = 0;
  let dragged = null; // the spot to which the start has been carried

  const sweeping = () => proving && Boolean(scene.edge_on);
  const edgeOn = () => sweeping() && !proofTurn;
  const zoomed = () => Boolean(viewer.zoomed && point) && !proving;

  function boxWithin(left, right, above) {
    const width = layout.width - left - right;
    const height = room.height - 2 * above;
    return [left + width / 2, room.height / 2, Math.max(20, width / 2), Math.max(20, height / 2)];
  }

  function edgeOnCamera() {
    const side = Math.min(52 * look.unit, layout.width / 9);
    const box = boxWithin(Math.max(room.left + 14 * look.unit, side), 0.75 * side, (scene.flat ? 26 : 20) * look.unit);
    return fitting(scene.edge_on, box, vertices, { stretch: room.shared });
  }

  function sphereCamera(turn, box) {
    const centre = sphere.meta.faces_viewer;
    const radius = Math.hypot(...spotsOf(sphere)[0].map((at, i) => at - centre[i]));
    const body = extremesOf(turn, [0, 0, 0], 1 + LABEL_ROOM);
    return fitting(turn, box, [...body, ...extremesOf(turn, centre, radius)]);
  }

  function wantedTurn() {
    if (sweeping()) return proofTurn;
    if (!scene.flat && viewer.turn) return viewer.turn;
    return scene.walk;
  }

  function wantedCamera() {
    if (edgeOn()) return edgeOnCamera();
    const turn = wantedTurn();
    const side = Math.min((scene.flat ? 56 : 30) * look.unit, layout.width / 8);
    if (proving && sphere) return sphereCamera(turn, boxWithin(side, side, 4));
    const box = boxWithin(side, side, (scene.flat ? 40 : 22) * look.unit);
    const whole = scene.flat ? fitting(turn, box, scene.extent ?? vertices) : fittingAnyTurn(turn, box);
    if (!zoomed()) return whole;
    // The camera closes in as the steps shrink.
    const reached = point.meta.reveal.findLastIndex((first) => first <= shown);
    const ahead = spotsOf(point).slice(Math.max(0, Math.min(reached - 1, point.x.length - LEAST_ZOOMED_POINTS)));
    const close = fitting(turn, [box[0], box[1], 0.75 * box[2], 0.75 * box[3]], [...ahead, ...Y]);
    return close.scale[0] > whole.scale[0] ? close : whole;
  }

  function fly(now, calm) {
    const wanted = wantedCamera();
    if (JSON.stringify(wanted) !== JSON.stringify(flight?.to)) {
      flight = { from: camera, to: wanted, began: flight && !calm ? now : -Infinity };
    }
    const share = Math.min(1, (now - flight.began) / TURN_MS);
    if (share === 1 && camera !== flight.to) memory = new Map(); // on arrival, each label takes its best place
    camera = share === 1 ? flight.to : cameraBetween(flight.from, flight.to, share * share * (3 - 2 * share));
  }

  function fit(size, newLook) {
    look = newLook;
    traces = scene.data.map((trace) => dressedTrace(trace, look));
    const [width, height] = size;
    const xaxis = { visible: false, range: [0, width] };
    const yaxis = { visible: false, range: [height, 0] };
    layout = dressedLayout({ xaxis, yaxis, margin: { l: 0, r: 0, t: 0, b: 0 } }, look, size);
    memory = new Map();
    drawn = null;
    flight = null;
  }

  // `height` is what the dots leave free; `left` is their margin; `taken` are boxes that labels must avoid.
  function stage(newRoom, nowProving) {
    if (nowProving !== proving) {
      proofTurn = viewer.proofTurn ?? null;
      viewer.proofTurn = null;
    }
    room = newRoom;
    proving = nowProving;
    drawn = null;
  }

  function draw(moment, chosen) {
    shown = moment.shown;
    dragged = moment.dragged ? [...spotOf(moment.dragged, scene.plane), 0] : null;
    fly(moment.now, moment.calm);
    const asLine = edgeOn() && (scene.flat || camera === flight.to);
    const conditions = new Set([...chosen, asLine ? "edge-on" : "turned"]);
    if (zoomed()) conditions.add("zoomed");
    const wanted = `${shown} ${glides && moment.share} ${dragged} ${[...conditions]} ${Object.values(camera)}`;
    if (wanted === drawn) return;
    drawn = wanted;
    const now = tracesAt(traces, moment, conditions);
    const moved = dragged ? carriedTo(now, spotsOf(start)[0], dragged.slice(0, 2)) : now;
    const flat = projected(moved, scene, camera, look.unit);
    const area = [layout.width / 2, room.height / 2, layout.width / 2, room.height / 2];
    const labels = placeLabels(flat, { area, taken: room.taken, middle: camera.centre, memory, look });
    plot.draw(withLabels(flat, labels), layout);
  }

  function push(right, down) {
    const turn = pushed(flight.to.turn, right, down);
    if (sweeping()) proofTurn = turn;
    else viewer.turn = turn;
    camera = wantedCamera();
    flight = { to: camera, began: -Infinity };
  }

  // The point of the hexagon's plane under a pixel.
  function pointAt([x, y]) {
    const [right, up] = rowsOf(camera.turn);
    const along = (x - camera.centre[0]) / camera.scale[0];
    const above = (camera.centre[1] - y) / camera.scale[1];
    const [u, v] = [0, 1].map((k) => along * right[k] + above * up[k]);
    const { centre, axes } = scene.plane;
    return axes[0].map((first, i) => centre + u * first + v * axes[1][i]);
  }

  return {
    fit,
    stage,
    draw,
    push,
    pointAt,
    scene,
    reset() {
      if (sweeping()) proofTurn = null;
      else viewer.turn = null;
    },
    offers: () => ({
      zoom: Boolean(point) && !proving,
      values: scene.data.some((trace) => trace.meta?.only === "values"),
      reset: !scene.flat && Boolean(sweeping() ? proofTurn : viewer.turn),
    }),
    span: () => {
      const across = allowed.map(projector(edgeOnCamera())).map(([x]) => x);
      return extentOf(across);
    },
    proofTurn: () => proofTurn,
    moving: () => camera !== flight.to,
    vertexPixels: () => vertices.map(projector(camera)),
    startPixel: () => (scene.flat && start && !proving ? projector(camera)(dragged ?? spotsOf(start)[0]) : null),
  };
}
