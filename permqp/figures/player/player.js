// The player: one clock that drives the picture, the charts and the caption.

import { figureOf, saveFigure } from "./figure.js";
import { createControls } from "./input/controls.js";
import { watchKeys } from "./input/keys.js";
import { createLines } from "./input/lines.js";
import { watchPointer } from "./input/pointer.js";
import { createRoom } from "./room.js";
import { createScreen } from "./screen.js";

// The unseen copy of the longest caption keeps the panels from changing size as the words do.
const LAYOUT = `
  <div class="pq-layout">
    <div class="pq-header"><p><b>permqp</b> <span class="pq-statement"></span></p><p class="pq-answer"></p></div>
    <div class="pq-main"></div><div class="pq-side"></div><div class="pq-lines" hidden></div>
    <div class="pq-printed"></div>
    <div class="pq-footer">
      <div class="pq-controls"></div>
      <div class="pq-words"><p class="pq-caption"></p><p class="pq-longest" aria-hidden="true"></p></div>
    </div>
  </div>`;
const GLIDE_MS = 520;
const TURN_DECIMALS = 4;
const NUDGE_PIXELS = 140; // for each radian that the same key would turn the solid

// A short tuple or a formula stays on one line.
const unbroken = (text) => text.replace(/\([−\d][^a-z()]{0,26}\)| [=+−] /g, (part) => part.replaceAll(" ", "\u00a0"));

function hintFor(scene, canStart) {
  if (!scene) return "";
  if (scene.flat) return canStart ? "Drag X₁ to start elsewhere" : "";
  return canStart ? "Drag to turn\nclick a vertex to start there" : "Drag to turn";
}

// `viewer` outlives the player, and holds what the viewer has chosen. With `alone`, the page holds nothing else.
export function createPlayer(Plotly, root, { viewer = {}, alone = false, around = null } = {}) {
  root.classList.add("pq-player");
  root.classList.toggle("pq-alone", alone);
  root.tabIndex = 0;
  root.setAttribute("role", "group");
  root.ariaLabel =
    "Animation of the method. Arrow keys step, with Shift they turn the solid or move the point, and space plays.";
  root.innerHTML = LAYOUT;
  const part = (name) => root.querySelector(`.pq-${name}`);
  const calm = matchMedia("(prefers-reduced-motion: reduce)").matches;
  const ending = new AbortController();
  const { signal } = ending;
  const state = { film: null, onStart: null, link: null, frame: 0, age: Infinity, playing: false };
  let request = 0;
  let previous = null;
  let drawnFrame = null;

  const firstFrame = () => state.film.span[0];
  const lastFrame = () => state.film.span[1];
  const frameLength = () => 1000 * state.film.seconds[state.frame];
  const captionAt = (frame) => state.film.captions[Math.min(frame, state.film.captions.length - 1)];

  function glideShare() {
    if (calm || state.frame === firstFrame() || !screen.glidesInto(state.frame)) return 1;
    return Math.min(1, state.age / Math.min(GLIDE_MS, 0.75 * frameLength() || GLIDE_MS));
  }

  function draw(now, share) {
    const { film, frame, playing } = state;
    const conditions = new Set([viewer.values ? "values" : "names"]);
    if (!room.presenting()) conditions.add("spoilers");
    const shown = share < 1 ? frame - 1 : frame; // until a move ends, charts and words are those that explain it
    const focused = root.contains(document.activeElement) ? document.activeElement : null;
    screen.draw({ frame, share: share * (2 - share), shown, now, calm }, conditions);
    controls.show(frame, playing, room.presenting());
    lines.show(frame);
    Object.assign(root.dataset, { frame, film: film.id });
    if (shown === drawnFrame) return;
    drawnFrame = shown;
    if (focused && !focused.checkVisibility()) root.focus({ preventScroll: true }); // this frame has no such button
    pointer.unlight();
    part("caption").setAttribute("aria-live", playing || film.captions.length === 1 ? "off" : "polite");
    part("caption").textContent = unbroken(captionAt(shown));
    root.classList.toggle("pq-ended", shown === lastFrame());
  }

  function tick(now) {
    request = 0;
    if (!root.isConnected) return change(); // off the page for now, so it has no size or colour to draw with
    state.age += (now - (previous ?? now)) * controls.speed();
    previous = now;
    if (state.playing && state.age >= frameLength()) {
      state.frame += 1;
      state.age = 0;
      state.playing = state.frame < lastFrame();
    }
    const share = glideShare();
    draw(now, share);
    const moving = share < 1 || screen.moving();
    root.toggleAttribute("data-moving", moving);
    if (state.playing || moving) request = requestAnimationFrame(tick);
  }

  function change(changes = {}) {
    Object.assign(state, changes);
    if (request || !state.film) return;
    previous = null;
    request = requestAnimationFrame(tick);
  }

  function seek(frame, age = Infinity) {
    viewer.paused = true;
    change({ frame: Math.max(firstFrame(), Math.min(lastFrame(), frame)), age, playing: false });
  }

  function flip(choice) {
    viewer[choice] = !viewer[choice];
    change();
  }

  function figure() {
    const { film, frame } = state;
    const chosen = { ...viewer, proofTurn: screen.solid()?.proofTurn() };
    return figureOf(Plotly, { film, frame, viewer: chosen, caption: captionAt(frame) || "A frame of the method" });
  }

  function viewInAddress() {
    const parts = [`frame=${state.frame}`];
    const turns = { turn: viewer.turn, proof_turn: screen.solid()?.proofTurn() };
    for (const [name, turn] of Object.entries(turns)) {
      if (turn) parts.push(`${name}=${turn.map((part) => part.toFixed(TURN_DECIMALS))}`);
    }
    if (viewer.zoomed) parts.push("zoom=1");
    if (viewer.values) parts.push("values=1");
    return parts.join("&");
  }

  const actions = {
    seek,
    step: (by) => seek(state.frame + by, by > 0 && state.frame < lastFrame() ? 0 : Infinity),
    toggle() {
      viewer.paused = state.playing;
      const playing = !state.playing && lastFrame() > firstFrame();
      const again = !state.playing && state.frame === lastFrame();
      if (again) change({ playing, frame: firstFrame(), age: 0 });
      else change({ playing });
    },
    pause: () => seek(state.frame),
    // A clicker goes through a slide's frames, and then asks whatever holds the player for another slide.
    turnPage(by) {
      const atTheEnd = state.film.plays_once || state.frame === (by > 0 ? lastFrame() : firstFrame());
      if (state.film.brief && atTheEnd) root.dispatchEvent(new CustomEvent("pq-page", { detail: by, bubbles: true }));
      else actions.step(by);
    },
    present() {
      if (!room.presenting() && !state.film.plays_once) actions.pause();
      room.present(!room.presenting());
    },
    save: (format) => saveFigure(figure(), `permqp-frame-${state.frame}`, format),
    link: () => state.link && `${state.link()}&${viewInAddress()}`,
    leave: () => room.present(false),
    // Turns the solid; on the hexagon, moves the point that can be dragged.
    turn(right, down) {
      const solid = screen.solid();
      const handle = state.onStart && solid?.startPixel();
      if (handle) state.onStart(solid.pointAt([handle[0] + NUDGE_PIXELS * right, handle[1] + NUDGE_PIXELS * down]));
      else if (solid?.scene.flat === false) solid.push(right, down);
      change();
    },
    reset() {
      screen.solid()?.reset();
      root.focus({ preventScroll: true }); // its button is about to go
      change();
    },
    values: () => flip("values"),
    zoom: () => flip("zoomed"),
  };

  const screen = createScreen(Plotly, root, viewer);
  const controls = createControls(part("controls"), actions);
  const lines = createLines(part("lines"), seek);
  const refit = () => {
    screen.refit();
    change();
  };
  const room = createRoom(root, { around, onChange: refit, signal });
  const pointer = watchPointer(part("main"), screen, {
    tipOf: (vertex) => state.film.tips?.[vertex],
    onTurn: actions.turn,
    onStart: (point) => state.onStart(point),
    canStart: () => Boolean(state.onStart),
    follows: () => state.film.follows && state.film.id,
    signal,
  });
  watchKeys(root, actions, { alone: () => alone || room.fillsScreen(), presenting: room.presenting, signal });
  const beforePrinting = () => state.film && root.isConnected && part("printed").replaceChildren(figure());
  window.addEventListener("beforeprint", beforePrinting, { signal });
  window.addEventListener("afterprint", () => part("printed").replaceChildren(), { signal });
  for (const name of ["reset", "zoom", "values"]) screen.extra(`.pq-${name}`).onclick = actions[name];

  // A viewer who has paused in stage 1 is shown the new path whole; any other, the new proof.
  function restingFrame(film) {
    const [first, last] = film.span;
    if (film.lines) return first; // it is read from the top
    const oldStage2 = state.film?.stages[1];
    const newStage2 = film.stages[1];
    const pausedInStage1 = oldStage2 && newStage2 && state.frame < oldStage2.first;
    if (!pausedInStage1 || film.rests) return last;
    return Math.max(first, Math.min(last, newStage2.first - 1));
  }

  // `link` gives an address that opens this film. With a `view`, a new film opens paused at its frame, as it was seen.
  function load(film, { onStart = null, link = null, view = null } = {}) {
    Object.assign(state, { onStart, link });
    if (film.id && film.id === state.film?.id) return room.measure(); // the theme may have changed
    if (view) Object.assign(viewer, view.viewer);
    screen.load(film, film.hint ?? hintFor(film.panels.picture, Boolean(onStart)));
    controls.load(film);
    lines.load(film);
    part("statement").textContent = film.statement ?? "";
    part("answer").textContent = film.answer ?? "";
    const [first, last] = film.span;
    const spoken = film.captions.length > 1 ? film.captions.slice(first, last + 1) : film.captions;
    part("longest").textContent = unbroken(spoken.reduce((one, other) => (other.length > one.length ? other : one)));
    root.classList.toggle("pq-live", !film.statement && !film.brief);
    root.classList.toggle("pq-brief", Boolean(film.brief));
    root.classList.toggle("pq-worked", Boolean(film.lines));
    root.classList.toggle("pq-draggable", Boolean(onStart) && film.follows !== false);
    const playing = last > first && !calm && !viewer.paused && !film.lines && !film.rests;
    drawnFrame = null;
    if (playing) change({ film, playing, frame: first, age: 0 });
    else change({ film, playing, frame: restingFrame(film), age: Infinity });
    if (view) seek(view.frame);
    room.measure();
  }

  function destroy() {
    cancelAnimationFrame(request);
    ending.abort();
    screen.destroy();
  }

  return { load, destroy };
}
