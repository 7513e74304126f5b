// The timeline's buttons and slider.

const ICONS = {
  back: "M5 4h2v12H5zM16 4v12L8 10z",
  forward: "M13 4h2v12h-2zM4 4v12l8-6z",
  play: "M6 3v14l11-7z",
  pause: "M5 4h4v12H5zM11 4h4v12h-4z",
};
const TRACK_LENGTH = 10000;

function iconButton(name, label) {
  const icon = `<svg viewBox="0 0 20 20" aria-hidden="true"><path d="${ICONS[name]}"/></svg>`;
  return `<button type="button" class="pq-${name}" aria-label="${label}" title="${label}">${icon}</button>`;
}

const CONTROLS = `
  ${iconButton("back", "Step back")}${iconButton("play", "Play")}${iconButton("forward", "Step forward")}
  <select aria-label="Speed">
    <option value="0.5">½×</option><option value="1" selected>1×</option>
    <option value="2">2×</option><option value="4">4×</option>
  </select>
  <div class="pq-track">
    <input type="range" min="0" max="${TRACK_LENGTH}" aria-label="Timeline">
    <div class="pq-ticks"></div><div class="pq-stages"></div>
  </div>
  <details class="pq-save">
    <summary>Save</summary>
    <div>
      <button type="button" data-format="svg">This frame as SVG</button>
      <button type="button" data-format="png">This frame as PNG</button>
      <label>The whole answer <input type="text" readonly></label>
      <label>Link to this frame <input type="text" readonly></label>
    </div>
  </details>
  <button type="button" class="pq-present" title="Key: P">Present</button>`;

// A frame's place on the track is its share of the playing time.
function placesOf({ seconds, span: [first, last] }) {
  const before = (frame) => seconds.slice(first, frame).reduce((sum, length) => sum + length, 0);
  return Array.from({ length: last - first + 1 }, (_, k) =>
    Math.round((TRACK_LENGTH * before(first + k)) / (before(last) || 1)),
  );
}

export function createControls(bar, { seek, step, toggle, present, save, pause, link }) {
  bar.innerHTML = CONTROLS;
  const part = (selector) => bar.querySelector(selector);
  const slider = part("input");
  const play = part(".pq-play");
  const stages = part(".pq-stages");
  let places, first, shown;
  play.onclick = toggle;
  part(".pq-back").onclick = () => step(-1);
  part(".pq-forward").onclick = () => step(1);
  part(".pq-present").onclick = present;
  const menu = part(".pq-save");
  const [answerBox, linkBox] = menu.querySelectorAll("input");
  function showLink() {
    linkBox.parentElement.hidden = !link();
    if (link() && linkBox.value !== link()) linkBox.value = link();
  }
  menu.ontoggle = () => menu.open && pause();
  menu.addEventListener("focusout", ({ relatedTarget }) => {
    if (relatedTarget && !menu.contains(relatedTarget)) menu.open = false;
  });
  for (const box of [answerBox, linkBox]) box.onfocus = () => box.select();
  for (const button of menu.querySelectorAll("button")) {
    button.onclick = () => {
      save(button.dataset.format);
      menu.open = false;
      part("summary").focus({ preventScroll: true });
    };
  }
  slider.oninput = () => {
    const distances = places.map((place) => Math.abs(place - slider.value));
    shown = null;
    seek(first + distances.indexOf(Math.min(...distances)));
  };

  function stageButton({ name, first: from }, index, all) {
    const until = all[index + 1]?.first;
    const button = Object.assign(document.createElement("button"), { type: "button", textContent: name });
    button.style.flexGrow = (places[until] ?? TRACK_LENGTH) - places[from];
    button.holds = (frame) => frame >= from && frame < (until ?? Infinity);
    button.onclick = () => seek(from);
    return button;
  }

  function tick(place) {
    const mark = document.createElement("i");
    mark.dataset.place = place;
    mark.style.left = `${(100 * place) / TRACK_LENGTH}%`;
    return mark;
  }

  return {
    speed: () => Number(part("select").value),
    load(film) {
      places = placesOf(film);
      first = film.span[0];
      answerBox.value = (!film.brief && film.whole_answer) || "";
      answerBox.parentElement.hidden = !answerBox.value;
      shown = null;
      bar.classList.toggle("pq-timeless", places.length === 1 || Boolean(film.plays_once));
      part(".pq-ticks").replaceChildren(...places.map(tick));
      stages.replaceChildren(...(places.length === film.captions.length ? film.stages.map(stageButton) : []));
    },
    show(frame, playing, presenting) {
      if (menu.open) showLink();
      if (shown === `${frame} ${playing} ${presenting}`) return;
      shown = `${frame} ${playing} ${presenting}`;
      slider.value = places[frame - first];
      slider.ariaValueText = `${frame - first + 1} of ${places.length}`;
      play.querySelector("path").setAttribute("d", playing ? ICONS.pause : ICONS.play);
      play.title = play.ariaLabel = playing ? "Pause" : "Play";
      part(".pq-present").textContent = presenting ? "Leave" : "Present";
      for (const stage of stages.children) stage.classList.toggle("pq-now", stage.holds(frame));
    },
  };
}
