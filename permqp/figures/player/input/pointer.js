// The pointer: hover over a vertex or its dot, click one to start there, turn the solid, or drag the start.

const REACH_PIXELS = 16;
const CLICK_PIXELS = 5;
const PATIENCE_MS = 500;
const RADIANS_PER_PIXEL = 0.008;

// `follows` gives the id of a film that is to be redrawn during a drag, and not only at its end.
// `carry` moves the point of a film that can follow it alone, and says whether this is one.
export function watchPointer(main, screen, { tipOf, onTurn, onStart, canStart, follows, carry, signal }) {
  const overlay = (className) =>
    main.appendChild(Object.assign(document.createElement("div"), { className, hidden: true }));
  const tip = overlay("pq-tip");
  const handle = overlay("pq-ring pq-handle");
  const rings = { picture: overlay("pq-ring"), dots: overlay("pq-ring") };
  let press = null;

  function pixelIn(element, event) {
    const { x, y } = element.getBoundingClientRect();
    return [event.clientX - x, event.clientY - y];
  }

  const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

  function under(event) {
    const shown = screen.withVertices().find(({ element }) => element.contains(event.target));
    if (!shown) return {};
    const pixel = pixelIn(shown.element, event);
    const distances = shown.panel.vertexPixels().map((vertex) => distance(vertex, pixel));
    const least = Math.min(...distances);
    const start = canStart() && shown.panel.startPixel?.();
    return {
      ...shown,
      vertex: least <= REACH_PIXELS ? distances.indexOf(least) : undefined,
      onHandle: Boolean(start) && (distance(start, pixel) <= REACH_PIXELS || Boolean(follows())),
      turnable: shown.name === "picture" && !shown.panel.scene.flat,
    };
  }

  function put(mark, [x, y], element = main) {
    const from = element.getBoundingClientRect();
    const to = main.getBoundingClientRect();
    mark.style.translate = `${x + from.x - to.x}px ${y + from.y - to.y}px`;
    mark.hidden = false;
  }

  function unlight() {
    for (const mark of [tip, ...Object.values(rings)]) mark.hidden = true;
  }

  function cursorOver({ vertex, onHandle, turnable }) {
    if (onHandle) return "grab";
    const clickable = vertex !== undefined && canStart() && screen.solid();
    if (clickable) return "pointer";
    return turnable ? "grab" : "";
  }

  function hover(event) {
    const found = under(event);
    const { vertex } = found;
    unlight();
    main.dataset.cursor = cursorOver(found);
    if (vertex === undefined) return;
    for (const { name, panel, element } of screen.withVertices()) {
      const pixel = panel.vertexPixels()[vertex]; // one that is ruled out has no dot
      if (pixel) put(rings[name], pixel, element);
    }
    if (!tipOf(vertex)) return;
    const [x, y] = pixelIn(main, event);
    Object.assign(tip, { textContent: tipOf(vertex), hidden: false });
    const left = x + 18 + tip.offsetWidth < main.clientWidth ? x + 18 : Math.max(0, x - 18 - tip.offsetWidth);
    put(tip, [left, Math.min(y + 10, main.clientHeight - tip.offsetHeight)]);
  }

  function down(event) {
    const found = under(event);
    if (event.button !== 0 || !found.panel) return;
    hover(event); // a finger has not hovered before
    press = { ...found, from: [event.clientX, event.clientY] };
  }

  // One request at a time: the next goes when the last has been drawn.
  function drag(event) {
    if (carry(press.panel.pointAt(pixelIn(press.element, event)))) return;
    put(handle, pixelIn(main, event));
    if (!follows()) return;
    const stillWaiting = follows() === press.film && event.timeStamp < press.askedAt + PATIENCE_MS;
    if (stillWaiting) return;
    Object.assign(press, { film: follows(), askedAt: event.timeStamp });
    onStart(press.panel.pointAt(pixelIn(press.element, event)));
  }

  function move(event) {
    if (!press) return hover(event);
    const here = [event.clientX, event.clientY];
    press.moved ||= distance(here, press.from) > CLICK_PIXELS;
    if (!press.moved) return;
    unlight();
    if (press.onHandle) drag(event);
    else if (press.turnable) onTurn(...here.map((value, k) => (value - press.from[k]) * RADIANS_PER_PIXEL));
    press.from = here;
  }

  function up(event) {
    const { panel, element, vertex, onHandle, moved } = press ?? {};
    press = null;
    handle.hidden = true;
    if (event.type !== "pointerup" || !canStart() || !screen.solid()) return;
    const clickedBetweenVertices = follows() && vertex === undefined;
    if (onHandle && (moved || clickedBetweenVertices)) onStart(panel.pointAt(pixelIn(element, event)));
    else if (!moved && vertex !== undefined) onStart(screen.solid().scene.points[vertex]);
  }

  main.addEventListener("pointerdown", down, { signal });
  window.addEventListener("pointermove", move, { signal });
  window.addEventListener("pointerup", up, { signal });
  window.addEventListener("pointercancel", up, { signal });
  return { unlight };
}
