// The lesson's page. Every slide was made in advance by slides.py; this shows one, and follows its links.

import { createPlayer } from "../../figures/player/player.js";
import { readAnswer } from "./answer.js";

const byId = (id) => document.getElementById(id);

async function unpacked(text) {
  const bytes = Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

// With the parts that slides share put back.
function expanded(value, shared) {
  if (value === null || typeof value !== "object") return value;
  if ("@" in value) return expanded(shared[value["@"]], shared);
  if (Array.isArray(value)) return value.map((part) => expanded(part, shared));
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, expanded(part, shared)]));
}

function nearestSlide(points, point) {
  const distances = points.map(([other]) => Math.hypot(...other.map((entry, k) => entry - point[k])));
  return points[distances.indexOf(Math.min(...distances))][1];
}

// The reply, and the `words` that go before its own.
function replyTo(question, text) {
  const { entries, floats, fault } = readAnswer(text, question.size);
  if (fault) return { ...question.unread, words: fault };
  const [, reply = question.otherwise] = question.replies.find(([answer]) => `${answer}` === `${floats}`) ?? [];
  if (reply.advances) return reply;
  const given = entries.join(", ").replaceAll("-", "−");
  return { ...reply, words: `You gave ${entries.length > 1 ? `(${given})` : given}.` };
}

export function openLesson(Plotly) {
  const steps = JSON.parse(byId("all-steps").textContent);
  const viewer = {};
  const player = createPlayer(Plotly, byId("player"), { viewer });
  let step, question;

  function go(number, reply = null) {
    Object.assign(step, { at: number, reply });
    show();
  }

  function answer(reply) {
    if (reply.advances) byId("answer").value = "";
    go(reply.to, reply);
  }

  function showControl(control) {
    byId("control").hidden = !control;
    byId("reading").innerHTML = control?.reading ?? "";
    if (!control) return;
    const [setting] = control.settings[control.chosen];
    Object.assign(byId("setting"), { max: control.settings.length - 1, value: control.chosen, ariaValueText: setting });
    byId("setting").oninput = ({ target }) => go(control.settings[target.value][1]);
    byId("control").querySelector("label").textContent = `${control.label}:`;
    byId("control").querySelector("output").textContent = setting;
  }

  function showQuestion(jumps) {
    const { reply } = step;
    const button = (textContent, onclick) =>
      Object.assign(document.createElement("button"), { type: "button", textContent, onclick });
    byId("question").hidden = !(reply || question || jumps.length);
    byId("reply").innerHTML = reply?.html ?? "";
    if (reply?.words) byId("reply").querySelector("b").after(` ${reply.words}`);
    byId("prompt").innerHTML = question?.prompt ?? "";
    byId("answer").form.hidden = !question?.size;
    byId("answer").placeholder = question?.example ?? "";
    const options = question?.options ? [...question.options, ["Show me", question.shown]] : [];
    byId("buttons").replaceChildren(
      ...options.map(([option, itsReply]) => button(option, () => answer(itsReply))),
      ...jumps.map(([label, number]) => button(label, () => go(number))),
    );
  }

  function hearsThePicture(slide) {
    if (step.points.length) return (point) => go(nearestSlide(step.points, point));
    if (!slide.clicked) return null;
    return (vertex) => answer(question.options.find(([name]) => name === vertex.join(""))[1]);
  }

  // A control that goes away hands the keyboard's focus on, but never to a button, for a second Enter to press.
  function keepFocus(focused) {
    if (focused.checkVisibility() && !focused.disabled) return;
    const heir = ["answer", "question", "title"].map(byId).find((one) => one.checkVisibility());
    heir.focus({ preventScroll: true });
  }

  // Each exercise keeps its own answers.
  function changeDeal(first) {
    step.aside ??= new Map();
    step.aside.set(step.deal ?? step.deals[0][1], [step.at, step.reply]);
    step.deal = first;
    byId("answer").value = "";
    go(...(step.aside.get(first) ?? [first]));
  }

  // The second half of a double click would land on the next question, which nobody has seen yet.
  function ignoreRepeat(event) {
    if (event.detail < 2 || !event.target.closest("button")) return;
    event.preventDefault();
    event.stopPropagation();
  }

  function show(focused = document.activeElement) {
    const slide = expanded(step.slides[step.at], step.shared);
    question = slide.question;
    byId("words").innerHTML = slide.words;
    byId("lines").innerHTML = slide.lines;
    showControl(slide.control);
    showQuestion(slide.jumps);
    player.load({ ...slide.film, id: `${step.name} ${step.at}` }, { onStart: hearsThePicture(slide) });
    keepFocus(focused);
  }

  const indexInAddress = () =>
    Math.max(
      0,
      steps.findIndex(({ name }) => `#${name}` === location.hash),
    );

  async function followAddress() {
    const index = indexInAddress();
    const wanted = steps[index];
    wanted.opening ??= unpacked(wanted.slides).then((contents) => Object.assign(wanted, contents, { at: 0 }));
    await wanted.opening;
    if (index !== indexInAddress()) return;
    const focused = document.activeElement;
    if (step) step.typed = byId("answer").value;
    step = wanted;
    viewer.paused = false;
    byId("title").textContent = step.title;
    byId("step-list").selectedIndex = index;
    byId("back").disabled = index === 0;
    byId("next").disabled = index === steps.length - 1;
    byId("answer").value = step.typed ?? "";
    byId("deal").hidden = step.deals.length === 0;
    if (!byId("deal").length) byId("deal").append(...step.deals.map(([name, number]) => new Option(name, number)));
    show(focused);
  }

  function openStep(index) {
    if (steps[index]) location.hash = steps[index].name;
  }

  byId("step-list").append(...steps.map(({ title }, k) => new Option(`${k + 1} of ${steps.length} · ${title}`)));
  byId("step-list").onchange = ({ target }) => openStep(target.selectedIndex);
  byId("back").onclick = () => openStep(indexInAddress() - 1);
  byId("next").onclick = () => openStep(indexInAddress() + 1);
  byId("player").addEventListener("pq-page", ({ detail: by }) => {
    if (by > 0 && question) answer(question.shown);
    else openStep(indexInAddress() + by);
  });
  byId("deal").onchange = ({ target }) => changeDeal(Number(target.value));
  byId("question").addEventListener("click", ignoreRepeat, true);
  byId("give-up").onclick = ({ detail: clicks }) => {
    if (clicks === 0) byId("answer").focus(); // by the keyboard, whose second Enter must not give the next one away
    answer(question.shown);
  };
  byId("answer").form.onsubmit = (event) => {
    event.preventDefault();
    const text = byId("answer").value;
    if (text.trim()) answer(replyTo(question, text));
  };
  window.addEventListener("hashchange", followAddress);
  followAddress();
}
