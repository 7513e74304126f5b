// One Plotly chart that is redrawn in place, so that it neither flickers nor loses its camera.

import { tracesAt } from "./frames.js";

const PLOT_CONFIG = {
  displayModeBar: false,
  showSendToCloud: false,
  scrollZoom: false,
  showTips: false,
  plotGlPixelRatio: Math.min(2, window.devicePixelRatio),
};

const magnification = () => Math.max(1, Math.min(1.4, window.innerWidth / 1400, window.innerHeight / 760));

let webglWorks;

export function hasWebGL() {
  webglWorks ??= Boolean(document.createElement("canvas").getContext("webgl"));
  return webglWorks;
}

// On a large screen, such as a projector, text and marks grow with the picture.
function enlarged(part, factor, key = "") {
  if (typeof part === "number") return ["size", "t", "b"].includes(key) ? part * factor : part;
  if (key === "data") return part.map((trace) => enlarged(trace, factor));
  if (part === null || typeof part !== "object" || Array.isArray(part) || key === "meta") return part;
  return Object.fromEntries(Object.entries(part).map(([name, value]) => [name, enlarged(value, factor, name)]));
}

// `memory` outlives the panel: it holds the camera once the user has moved it.
export function createPanel(Plotly, element, memory) {
  let figure = null;
  let layout = null;
  let drawn = null;

  function rememberCamera() {
    const live = element._fullLayout?.scene?._scene?.getCamera();
    if (live && memory.turned) memory.camera = live;
  }

  function freshLayout() {
    const page = getComputedStyle(element);
    const font = { color: page.color, family: page.fontFamily, size: 12 * magnification() };
    const ownHover = figure.data.some((trace) => trace.meta?.role === "vertices");
    const fresh = structuredClone(figure.layout);
    if (ownHover) (fresh.scene ?? fresh).hovermode = false;
    return { ...fresh, font, width: element.clientWidth, height: element.clientHeight };
  }

  // Between two frames only a few points move. Redrawing just those is several times quicker than a full update.
  function nudge(traces) {
    const scene = element._fullLayout.scene?._scene;
    for (const [index, { meta, x, y, z }] of traces.entries()) {
      const full = element._fullData[index];
      if (!(meta?.grow || meta?.glide) || full.visible !== true || x[0] === null) continue;
      if (scene) {
        scene.traces[full.uid].update(Object.assign(full, { x, y, z }));
        continue;
      }
      for (const [i, point] of element.calcdata[index].entries()) Object.assign(point, { x: x[i], y: y[i] });
    }
    if (!scene) element._fullLayout._basePlotModules[0].plot(element);
  }

  function draw(frame, share = 1) {
    const look = `${element.clientWidth} ${element.clientHeight} ${getComputedStyle(element).color}`;
    if (!figure || !element.clientWidth) return;
    if (drawn?.frame === frame && drawn.share === share && drawn.look === look) return;
    const traces = tracesAt(figure.data, frame, share);
    if (drawn?.frame === frame && drawn.look === look && share < 1) {
      drawn.share = share;
      return nudge(traces);
    }
    if (drawn?.look !== look) layout = freshLayout();
    rememberCamera();
    if (layout.scene && memory.camera) layout.scene.camera = structuredClone(memory.camera);
    drawn = { frame, share, look };
    Plotly.react(element, traces, layout, PLOT_CONFIG);
  }

  function show(next) {
    rememberCamera();
    // Plotly cannot turn a flat chart into a solid one in place.
    if (figure && Boolean(figure.layout.scene) !== Boolean(next?.layout.scene)) Plotly.purge(element);
    element.hidden = !next;
    figure = next && enlarged(next, magnification());
    drawn = null;
  }

  function destroy() {
    rememberCamera();
    Plotly.purge(element);
  }

  function forget() {
    if (drawn) drawn.frame = null;
  }

  return { element, draw, show, forget, destroy };
}
