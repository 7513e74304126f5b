// The timeline's buttons, slider and keys.

const ICONS = {
  back: "M5 4h2v12H5zM16 4v12L8 10z",
  forward: "M13 4h2v12h-2zM4 4v12l8-6z",
  play: "M6 3v14l11-7z",
  pause: "M5 4h4v12H5zM11 4h4v12h-4z",
};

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
  <div class="pq-track"><input type="range" min="0" step="1" aria-label="Timeline"><div class="pq-stages"></div></div>`;

// Keys belong to the player when it has the focus, or when nothing has.
function meantFor(root, event) {
  if (event.altKey || event.ctrlKey || event.metaKey || event.target.matches("select")) return false;
  if (root.contains(event.target)) return !(event.key === " " && event.target.matches("button"));
  return event.key.startsWith("Arrow") && event.target.matches("body, section");
}

export function createControls(root, { seek, step, toggle, signal }) {
  const bar = root.querySelector(".pq-controls");
  bar.innerHTML = CONTROLS;
  const [slider, play, stages] = ["input", ".pq-play", ".pq-stages"].map((part) => bar.querySelector(part));
  play.onclick = toggle;
  bar.querySelector(".pq-back").onclick = () => step(-1);
  bar.querySelector(".pq-forward").onclick = () => step(1);
  slider.oninput = () => seek(Number(slider.value));

  const keys = {
    ArrowLeft: () => step(-1),
    ArrowRight: () => step(1),
    Home: () => seek(0),
    End: () => seek(Number(slider.max)),
    " ": toggle,
  };
  const onKey = (event) => {
    if (!keys[event.key] || !meantFor(root, event)) return;
    event.preventDefault();
    keys[event.key]();
  };
  document.addEventListener("keydown", onKey, { signal });

  function stageButton({ name, first, last }) {
    const button = Object.assign(document.createElement("button"), { type: "button", textContent: name });
    button.style.flexGrow = last - first + 1;
    Object.assign(button.dataset, { first, last });
    button.onclick = () => seek(first);
    return button;
  }

  return {
    speed: () => Number(bar.querySelector("select").value),
    load(film) {
      const [first, last] = film.span;
      bar.hidden = first === last;
      Object.assign(slider, { min: first, max: last });
      const whole = first === 0 && last === film.captions.length - 1;
      stages.replaceChildren(...(whole ? film.stages.map(stageButton) : []));
    },
    show(frame, playing) {
      slider.value = frame;
      play.querySelector("path").setAttribute("d", playing ? ICONS.pause : ICONS.play);
      play.title = playing ? "Pause" : "Play";
      play.setAttribute("aria-label", play.title);
      for (const stage of stages.children) {
        stage.classList.toggle("pq-now", frame >= Number(stage.dataset.first) && frame <= Number(stage.dataset.last));
      }
    },
  };
}
