// The player: one clock that drives the picture, the charts and the caption.

import { createControls } from "./controls.js";
import { createPanel, hasWebGL } from "./panel.js";
import { watchPointer } from "./pointer.js";

const LAYOUT = `
  <div class="pq-panels">
    <div class="pq-picture"></div><div class="pq-bounds"></div><div class="pq-gap"></div>
    <div class="pq-hint"></div><div class="pq-tip" hidden></div>
  </div>
  <div class="pq-footer"><div class="pq-controls"></div><p class="pq-caption"></p></div>`;
const MOVE_MS = 450;
const STEP_MS = 1000;
const SLOW_MS = 2200;

// Frank–Wolfe's later steps repeat the lesson of its first, so they pass more quickly.
function frameDuration(film, frame) {
  const proof = film.stages[1];
  if (frame <= 1 || frame === proof.first - 1) return SLOW_MS;
  if (frame < proof.first) return Math.max(MOVE_MS, STEP_MS * 0.88 ** (frame - 3));
  return Math.max(MOVE_MS, Math.min(SLOW_MS, 9000 / (proof.last - proof.first + 1)));
}

export function createPlayer(Plotly, root, memory = {}) {
  root.classList.add("pq-player");
  root.tabIndex = 0;
  root.setAttribute("role", "group");
  root.setAttribute("aria-label", "Animation of the method. Arrow keys step, space plays.");
  root.innerHTML = LAYOUT;
  const calm = matchMedia("(prefers-reduced-motion: reduce)").matches;
  const ending = new AbortController();
  const caption = root.querySelector(".pq-caption");
  const panels = Object.fromEntries(
    ["picture", "bounds", "gap"].map((name) => [name, createPanel(Plotly, root.querySelector(`.pq-${name}`), memory)]),
  );
  const state = { film: null, onStart: null, frame: 0, age: Infinity, playing: false, held: false };
  let request = 0;
  let previous = null;

  const firstFrame = () => state.film.span[0];
  const lastFrame = () => state.film.span[1];

  function draw() {
    const { film, frame, playing } = state;
    const share = calm ? 1 : Math.min(1, state.age / MOVE_MS);
    if (!state.held) panels.picture.draw(frame, share * (2 - share));
    panels.bounds.draw(frame);
    panels.gap.draw(frame);
    controls.show(frame, playing);
    caption.setAttribute("aria-live", playing || film.captions.length === 1 ? "off" : "polite");
    const words = film.captions[Math.min(frame, film.captions.length - 1)];
    if (caption.textContent !== words) caption.textContent = words;
    root.dataset.frame = frame;
  }

  function tick(now) {
    request = 0;
    if (!state.film || state.held) return;
    state.age += (now - (previous ?? now)) * controls.speed();
    if (state.playing && state.age >= frameDuration(state.film, state.frame)) {
      Object.assign(state, { frame: state.frame + 1, age: 0, playing: state.frame + 1 < lastFrame() });
    }
    draw();
    previous = now;
    if (state.playing || state.age < MOVE_MS) request = requestAnimationFrame(tick);
  }

  function change(changes) {
    Object.assign(state, changes);
    previous = null;
    request ||= requestAnimationFrame(tick);
  }

  function seek(frame, age = Infinity) {
    memory.paused = true;
    change({ frame: Math.max(firstFrame(), Math.min(lastFrame(), frame)), age, playing: false });
  }

  function toggle() {
    memory.paused = state.playing;
    const again = !state.playing && state.frame === lastFrame();
    change({
      playing: !state.playing && lastFrame() > firstFrame(),
      ...(again && { frame: firstFrame(), age: MOVE_MS }),
    });
  }

  const step = (by) => seek(state.frame + by, by > 0 && state.frame < lastFrame() ? 0 : Infinity);
  const controls = createControls(root, { seek, step, toggle, signal: ending.signal });
  watchPointer(Plotly, panels.picture.element, root.querySelector(".pq-tip"), {
    onHold: (held) => {
      panels.picture.forget(); // a dragged handle goes back unless a new start arrives
      change({ held });
    },
    onTurn: () => Object.assign(memory, { turned: true }),
    onStart: (point) => state.onStart(point),
    canStart: () => Boolean(state.onStart),
    signal: ending.signal,
  });
  const resizing = new ResizeObserver(() => change({}));
  resizing.observe(root);

  function load(film, onStart = null) {
    state.onStart = onStart;
    if (film.id && film.id === state.film?.id) return change({}); // the theme may have changed
    const flat = film.flat && !hasWebGL();
    const figures = flat ? { ...film.panels, picture: film.flat } : film.panels;
    root.dataset.panels = Object.keys(figures).join(" ");
    for (const [name, panel] of Object.entries(panels)) panel.show(figures[name] ?? null);
    const hint = flat ? "Flat view (no WebGL) · click a vertex to start there" : film.hint;
    root.querySelector(".pq-hint").textContent = onStart ? (hint ?? "") : "";
    controls.load(film);
    const [first, last] = film.span;
    const playing = last > first && !calm && !memory.paused;
    change({ film, playing, frame: playing ? first : last, age: MOVE_MS });
  }

  function destroy() {
    cancelAnimationFrame(request);
    ending.abort();
    resizing.disconnect();
    for (const panel of Object.values(panels)) panel.destroy();
  }

  return { load, destroy };
}
