// The panels on the screen: which of them show at a frame, how large they are, and their headings.

import { createChart } from "./drawing/chart.js";
import { glidesInto, standing } from "./drawing/frames.js";
import { lookOf } from "./drawing/look.js";
import { createPlot } from "./drawing/plot.js";
import { createSolid } from "./drawing/solid.js";

const PICTURE_EXTRAS = `
  <div class="pq-tools">
    <button type="button" class="pq-reset" title="Key: 0">Turn back</button>
    <button type="button" class="pq-zoom" title="Key: Z">Zoom in</button>
    <button type="button" class="pq-values" title="Key: V">Values</button>
  </div>
  <div class="pq-scale"><b></b><i></i><span></span><span></span></div>
  <div class="pq-hint"></div>`;

function createBox(Plotly, name) {
  const box = Object.assign(document.createElement("div"), { className: "pq-panel" });
  box.dataset.name = name;
  box.innerHTML = name === "note" ? "<div></div>" : `<h4></h4><div class="pq-plot pq-${name}"></div>`;
  if (name === "picture") box.insertAdjacentHTML("beforeend", PICTURE_EXTRAS);
  const element = box.querySelector(".pq-plot");
  const plot = element && createPlot(Plotly, element, { hoverable: name === "bounds" || name === "gap" });
  return { box, element, plot, heading: box.querySelector("h4") };
}

function write(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

// Long numbers or a wide font make the note smaller, and never cut it off.
function writeNote(box, html) {
  if (box.written === html) return;
  const note = box.firstChild;
  box.written = html;
  note.innerHTML = html;
  note.style.fontSize = "";
  const room = Math.min(box.clientWidth / note.scrollWidth, box.clientHeight / note.scrollHeight);
  if (room < 1) note.style.fontSize = `${0.97 * room}em`;
}

function shapeOf(scene) {
  if (!scene) return "none";
  return scene.flat ? "flat" : "solid";
}

// A chart that can also stand alone has one title, in bold.
function titleAt({ titles, layout }, frame) {
  if (titles) return standing(titles, frame);
  return layout.title.text.slice("<b>".length, -"</b>".length);
}

export function createScreen(Plotly, root, viewer) {
  const boxes = { picture: createBox(Plotly, "picture"), note: createBox(Plotly, "note") };
  const main = root.querySelector(".pq-main");
  const side = root.querySelector(".pq-side");
  const extra = (part) => boxes.picture.box.querySelector(part);
  let film, panels, act, look;
  const showing = () => [...act.main, ...act.side].filter((name) => name !== "note");

  function load(newFilm, hint) {
    film = newFilm;
    act = null;
    panels = {};
    for (const [name, figure] of Object.entries(film.panels)) {
      boxes[name] ??= createBox(Plotly, name);
      const { plot } = boxes[name];
      if (plot) panels[name] = name === "picture" ? createSolid(plot, figure, viewer) : createChart(plot, figure);
    }
    const scale = film.panels.picture?.scale ?? [];
    for (const [i, part] of extra(".pq-scale").querySelectorAll("b, span").entries()) part.textContent = scale[i];
    extra(".pq-scale").hidden = scale[1] === scale[2];
    extra(".pq-hint").textContent = hint;
  }

  function fit(name, span) {
    const { element } = boxes[name];
    const size = [element.clientWidth, element.clientHeight].map((length) => Math.max(length, 60));
    const key = `${size} ${look.key} ${span}`;
    if (panels[name].fitted !== key) panels[name].fit(size, look, span);
    panels[name].fitted = key;
  }

  function fitSolid(proving) {
    const shared = act.main.includes("dots");
    const frame = boxes.picture.element.getBoundingClientRect();
    const taken = [".pq-scale", ".pq-hint"].map((part) => {
      const { x, y, width, height } = extra(part).getBoundingClientRect();
      return [x - frame.x + width / 2, y - frame.y + height / 2, width / 2, height / 2];
    });
    const height = frame.height - (shared ? boxes.dots.box.offsetHeight : 0);
    fit("picture");
    panels.picture.stage(
      { height, shared, taken, left: shared ? film.panels.dots.layout.margin.l * look.unit : 0 },
      proving,
    );
    return shared && film.panels.picture.edge_on ? panels.picture.span() : undefined;
  }

  // Leaves a panel that stays where it is, or its buttons would lose the focus.
  function fillColumn(column, names) {
    const wanted = names.map((name) => boxes[name].box);
    for (const box of column.querySelectorAll(":scope > .pq-panel")) {
      if (!wanted.includes(box)) box.remove();
    }
    for (const [i, box] of wanted.entries()) {
      if (column.children[i] !== box) column.insertBefore(box, column.children[i]);
    }
  }

  function arrange(newAct, proving) {
    act = newAct;
    boxes.note.box.written = null;
    fillColumn(main, act.main);
    fillColumn(side, act.side);
    root.classList.toggle("pq-wide", act.side.length === 0);
    root.dataset.stage = proving ? 2 : 1;
    root.dataset.shape = shapeOf(film.panels.picture);
    look = lookOf(root, Number(root.style.getPropertyValue("--unit")));
    extra(".pq-scale i").style.background = look.gradient;
    const span = act.main.includes("picture") ? fitSolid(proving) : undefined;
    for (const name of showing()) if (name !== "picture") fit(name, name === "dots" ? span : undefined);
  }

  function draw(moment, conditions) {
    const wanted = standing(film.acts, moment.shown);
    if (wanted !== act) arrange(wanted, moment.shown >= (film.stages[1]?.first ?? Infinity));
    for (const name of showing()) {
      write(boxes[name].heading, titleAt(film.panels[name], moment.shown));
      panels[name].draw(moment, conditions);
    }
    if (boxes.note.box.isConnected) writeNote(boxes.note.box, standing(film.panels.note.notes, moment.shown));
    const offers = solid()?.offers() ?? {};
    extra(".pq-reset").hidden = !offers.reset;
    extra(".pq-zoom").hidden = !offers.zoom;
    extra(".pq-values").hidden = !offers.values;
    extra(".pq-zoom").ariaPressed = Boolean(viewer.zoomed);
    extra(".pq-values").ariaPressed = Boolean(viewer.values);
  }

  // The two ends of the scale of shades, and then each mark that is drawn now and has words in the film's legend.
  function legend() {
    const [symbol, best, worst] = (solid() && film.panels.picture.scale) ?? [];
    const shaded = (value, color) => ({
      name: `the shade of ${symbol} = ${value}`,
      mode: "markers",
      marker: { color, size: 12, line: { color: "#868c96", width: 1 } },
    });
    const shades = best === worst ? [] : [shaded(best, look.depth[0]), shaded(worst, look.depth.at(-1))];
    const marks = new Map();
    for (const { name, x, mode, marker, line, fill, fillcolor } of showing().flatMap(
      (one) => boxes[one].element.data,
    )) {
      const leastPoints = mode === "lines" ? 2 : 1;
      const isListed = name in film.legend && mode !== "text" && x.filter((at) => at !== null).length >= leastPoints;
      if (isListed && !marks.has(name)) {
        marks.set(name, { name: film.legend[name], mode: mode.replace("+text", ""), marker, line, fill, fillcolor });
      }
    }
    return [...shades, ...marks.values()];
  }

  const solid = () => (act?.main.includes("picture") ? panels.picture : null);
  return {
    load,
    draw,
    legend,
    solid,
    extra,
    refit: () => {
      act = null;
    },
    moving: () => showing().some((name) => panels[name].moving()),
    glidesInto: (frame) => Object.keys(panels).some((name) => glidesInto(film.panels[name].data, frame)),
    // The panels that show vertices, each with the element that its pixels are counted from.
    withVertices: () =>
      (act?.main ?? []).filter((name) => panels[name]).map((name) => ({ name, panel: panels[name], ...boxes[name] })),
    destroy: () => {
      for (const { plot } of Object.values(boxes)) plot?.destroy();
    },
  };
}
