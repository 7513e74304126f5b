// The pointer in the picture: hover or click a vertex, or drag the start in the hexagon.
// Vertices are found here because Plotly's own picking cannot see through a translucent face.

const REACH_PIXELS = 16;
const CLICK_PIXELS = 5;

function transformed(matrix, vector) {
  return [0, 1, 2, 3].map((row) => vector.reduce((sum, value, column) => sum + matrix[4 * column + row] * value, 0));
}

function pixelOf(plot, trace, index) {
  const scene = plot._fullLayout.scene?._scene;
  if (scene) {
    const { model, view, projection } = scene.glplot.cameraParams;
    const spot = [..."xyz"].map((axis, i) => trace[axis][index] * scene.dataScale[i]);
    const [x, y, , w] = [model, view, projection].reduce((point, matrix) => transformed(matrix, point), [...spot, 1]);
    const box = scene.container.getBoundingClientRect();
    return [box.left + (box.width * (1 + x / w)) / 2, box.top + (box.height * (1 - y / w)) / 2];
  }
  const { xaxis, yaxis } = plot._fullLayout;
  const box = plot.getBoundingClientRect();
  return [box.left + xaxis._offset + xaxis.l2p(trace.x[index]), box.top + yaxis._offset + yaxis.l2p(trace.y[index])];
}

function spotOf(plot, event) {
  const { xaxis, yaxis } = plot._fullLayout;
  const box = plot.getBoundingClientRect();
  return [xaxis.p2l(event.clientX - box.left - xaxis._offset), yaxis.p2l(event.clientY - box.top - yaxis._offset)];
}

// The nearest point, within reach, of the trace that has this role.
function pointUnder(plot, event, role) {
  const trace = plot.data?.find((candidate) => candidate.meta?.role === role);
  if (!trace || !plot.contains(event.target)) return null;
  const distances = trace.x.map((_, index) => {
    const [x, y] = pixelOf(plot, trace, index);
    return Math.hypot(event.clientX - x, event.clientY - y);
  });
  const least = Math.min(...distances);
  return least <= REACH_PIXELS ? { trace, index: distances.indexOf(least) } : null;
}

function showTip(tip, event, vertex) {
  tip.hidden = !vertex;
  if (!vertex) return;
  const box = tip.parentElement.getBoundingClientRect();
  tip.textContent = vertex.trace.hovertext[vertex.index].replaceAll("<br>", "\n");
  tip.style.translate = `${event.clientX - box.left + 14}px ${event.clientY - box.top + 10}px`;
}

export function watchPointer(Plotly, plot, tip, { onHold, onTurn, onStart, canStart, signal }) {
  let press = null;
  const handleUnder = (event) => (canStart() && plot.layout?.meta?.axes ? pointUnder(plot, event, "start") : null);

  function down(event) {
    press = {
      x: event.clientX,
      y: event.clientY,
      handle: handleUnder(event),
      vertex: pointUnder(plot, event, "vertices"),
    };
    onHold(true);
  }

  function move(event) {
    const vertex = press ? null : pointUnder(plot, event, "vertices");
    showTip(tip, event, vertex);
    if (!press) {
      plot.dataset.cursor = handleUnder(event) ? "grab" : vertex && canStart() ? "pointer" : "";
      return;
    }
    press.moved ||= Math.hypot(event.clientX - press.x, event.clientY - press.y) > CLICK_PIXELS;
    if (press.moved && press.handle) {
      const [x, y] = spotOf(plot, event);
      Plotly.restyle(plot, { x: [[x]], y: [[y]] }, [plot.data.indexOf(press.handle.trace)]);
    } else if (press.moved && plot.layout?.scene) {
      onTurn();
    }
  }

  function up(event) {
    if (!press) return;
    const { handle, vertex, moved } = press;
    press = null;
    if (event.type === "pointerup" && moved && handle) {
      const { centre, axes } = plot.layout.meta;
      const [x, y] = spotOf(plot, event);
      onStart(axes[0].map((along, i) => centre + x * along + y * axes[1][i]));
    } else if (event.type === "pointerup" && !moved && vertex && canStart()) {
      onStart(vertex.trace.customdata[vertex.index]);
    }
    onHold(false);
  }

  plot.addEventListener("pointerdown", down, { capture: true, signal });
  window.addEventListener("pointermove", move, { signal });
  window.addEventListener("pointerup", up, { signal });
  window.addEventListener("pointercancel", up, { signal });
}
