// The player: one clock that drives the picture, the charts and the caption.

import { figureOf, saveFigure } from "./figure.js";
import { createControls } from "./input/controls.js";
import { watchKeys } from "./input/keys.js";
import { createLines } from "./input/lines.js";
import { watchPointer } from "./input/pointer.js";
import { createSlider } from "./input/slider.js";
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
  const state = { film: null, onStart: null, link: null, frame: 0, age: Infinity, playing: false, dragged: null };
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

  function momentAt(share) {
    const { frame, dragged } = state;
    const shown = share < 1 ? frame - 1 : frame; // until a move ends, charts and words are those that explain it
    return slider.moment() ?? { frame, share: share * (2 - share), shown, dragged };
  }

  function draw(now, share) {
    const { film, frame, playing } = state;
    const conditions = new Set([viewer.values ? "values" : "names"]);
    if (!room.presenting()) conditions.add("spoilers");
    const moment = momentAt(share);
    const { shown } = moment;
    const focused = root.contains(document.activeElement) ? document.activeElement : null;
    screen.draw({ ...moment, now, calm }, conditions);
    controls.show(frame, playing, room.presenting());
    lines.show(frame);
    Object.assign(root.dataset, { frame, film: film.id });
    viewer.left = { film: film.id, frame, playing };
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
    const moment = momentAt(1);
    const caption = captionAt(moment.shown) || "A frame of the method";
    const chosen = { ...viewer, proofTurn: screen.solid()?.proofTurn() };
    return figureOf(Plotly, { film: state.film, moment, viewer: chosen, caption });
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

  // Whether a point can be chosen in the picture. A film with a slider reports the slider's value instead.
  const canStart = () => Boolean(state.film.carries || (state.onStart && !state.film.slider));

  function carry(dragged) {
    if (state.film.carries) change({ dragged });
    return state.film.carries;
  }

  function start(point) {
    carry(point);
    state.onStart?.(point);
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
      const handle = canStart() && solid?.startPixel();
      if (handle) start(solid.pointAt([handle[0] + NUDGE_PIXELS * right, handle[1] + NUDGE_PIXELS * down]));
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
  const slider = createSlider(part("controls"), { onMove: change, onSet: (value) => state.onStart?.([value]) });
  const lines = createLines(part("lines"), seek);
  const refit = () => {
    screen.refit();
    change();
  };
  const room = createRoom(root, { around, onChange: refit, signal });
  const pointer = watchPointer(part("main"), screen, {
    tipOf: (vertex) => state.film.tips?.[vertex],
    onTurn: actions.turn,
    onStart: start,
    canStart: () => Boolean(state.film) && canStart(),
    follows: () => state.film.carries || (state.film.follows && state.film.id),
    carry,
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

  // Each film has its own best view of the solid. But an edit must not make it jump, so then the earlier view stays.
  function keepTurn(film, subject) {
    const walk = film.panels.picture?.flat === false ? film.panels.picture.walk : null;
    if (subject && subject === viewer.subject) {
      viewer.proofTurn ??= screen.solid()?.proofTurn();
      if (walk && viewer.walk && !viewer.turn && `${walk}` !== `${viewer.walk}`) viewer.turn = viewer.walk;
    } else if (viewer.turn && viewer.turn === viewer.kept) viewer.turn = null;
    if (viewer.turn === viewer.walk) viewer.kept = viewer.turn;
    Object.assign(viewer, { subject, walk: walk ?? viewer.walk });
  }

  // `link` gives an address that opens this film. With a `view`, a new film opens paused at its frame, as it was seen.
  // Films with the same `subject` are of edits of one problem.
  function load(film, { onStart = null, link = null, view = null, subject = null } = {}) {
    Object.assign(state, { onStart, link });
    if (film.id && film.id === state.film?.id) return room.measure(); // the theme may have changed
    // The viewer has been to another tab, and comes back to the film as it was left.
    const left = !state.film && !film.brief && film.id && viewer.left?.film === film.id ? viewer.left : null;
    keepTurn(film, subject);
    if (view && !left) Object.assign(viewer, view.viewer);
    state.dragged = null;
    screen.load(film, film.hint ?? hintFor(film.panels.picture, Boolean(onStart)));
    controls.load(film);
    slider.load(film);
    lines.load(film);
    part("statement").textContent = film.statement ?? "";
    part("answer").textContent = film.answer ?? "";
    const [first, last] = film.span;
    const spoken = film.captions.length > 1 && !film.slider ? film.captions.slice(first, last + 1) : film.captions;
    part("longest").textContent = unbroken(spoken.reduce((one, other) => (other.length > one.length ? other : one)));
    root.classList.toggle("pq-live", !film.statement && !film.brief);
    root.classList.toggle("pq-brief", Boolean(film.brief));
    root.classList.toggle("pq-worked", Boolean(film.lines));
    root.classList.toggle("pq-draggable", film.carries || (Boolean(onStart) && !film.slider && film.follows !== false));
    root.classList.toggle("pq-sliding", Boolean(film.slider));
    const playing = last > first && !calm && !viewer.paused && !film.lines && !film.rests;
    drawnFrame = null;
    if (playing) change({ film, playing, frame: first, age: 0 });
    else change({ film, playing, frame: restingFrame(film), age: Infinity });
    if (left) change({ frame: left.frame, playing: left.playing, age: left.playing ? 0 : Infinity });
    else if (view) seek(view.frame);
    room.measure();
  }

  function destroy() {
    cancelAnimationFrame(request);
    ending.abort();
    screen.destroy();
  }

  return { load, destroy };
}
