// The slider of a parametric path. Its place between two breaks is a moment of the film: a frame, and a share of the next.

import { between } from "../drawing/frames.js";

const SLIDER = '<output aria-hidden="true"></output><input type="range">';
const DIGITS = 6;

const shortNumber = (value) => String(Number(value.toPrecision(DIGITS))).replaceAll("-", "−");

// `onSet` hears the value at which the slider is let go.
export function createSlider(bar, { onMove, onSet }) {
  const box = Object.assign(document.createElement("div"), { className: "pq-slider", innerHTML: SLIDER, hidden: true });
  bar.prepend(box);
  const [reading, input] = box.children;
  let slider = null;
  let value = 0;
  input.oninput = () => {
    value = input.valueAsNumber;
    onMove();
  };
  input.onchange = () => onSet(input.valueAsNumber);

  function load(film) {
    // The reply to an earlier move must not pull back a slider that is still in use.
    const isInUse = input.matches(":active, :focus") && `${slider?.breaks}` === `${film.slider?.breaks}`;
    slider = film.slider;
    box.hidden = !slider;
    if (!slider || isInUse) return;
    const { breaks, step, name } = slider;
    const onGrid = (end, round) => Number((round(end / step) * step).toPrecision(15));
    Object.assign(input, { min: onGrid(breaks[0], Math.ceil), max: onGrid(breaks.at(-1), Math.floor), step });
    input.ariaLabel = name;
    value = slider.now;
    input.value = value;
  }

  function moment() {
    if (!slider) return null;
    const { breaks, heights, name } = slider;
    const next = breaks.findIndex((end, k) => k > 0 && end >= value);
    const frame = next < 0 ? breaks.length - 1 : next;
    const share = (value - breaks[frame - 1]) / (breaks[frame] - breaks[frame - 1]);
    const height = between(heights[frame - 1], heights[frame], share);
    reading.textContent = `${name} = ${shortNumber(value)}, F = ${shortNumber(height)}`;
    input.ariaValueText = reading.textContent;
    return { frame, share, shown: frame - 1 };
  }

  return { load, moment };
}
