// The keyboard, and a slide clicker, which sends Page Up and Page Down.

const PUSH_RADIANS = 0.15;

// Keys belong to the player when it has the page to itself or has the focus. When nothing has, arrows go to the first.
// While a lesson is presented, its boxes and buttons keep all keys but a clicker's, and Escape.
function meantFor(root, event, alone, presenting) {
  if (event.altKey || event.ctrlKey || event.metaKey) return false;
  if (presenting && (event.key.startsWith("Page") || event.key === "Escape")) return true;
  if (event.target.matches(".pq-slider input") && event.key !== "Escape") return false;
  if (event.target.matches("select, input[type=text]") && !event.key.startsWith("Page")) return false;
  if (root.contains(event.target)) return !(event.key === " " && event.target.matches("button, summary"));
  const isFirst = root === document.querySelector(".pq-player");
  return alone || (isFirst && event.key.startsWith("Arrow") && event.target.matches("body, section"));
}

export function watchKeys(root, actions, { alone, presenting, signal }) {
  const { step, seek, turn, turnPage } = actions;
  const plain = {
    arrowleft: () => step(-1),
    arrowright: () => step(1),
    pageup: () => turnPage(-1),
    pagedown: () => turnPage(1),
    home: () => seek(0),
    end: () => seek(Infinity),
    " ": actions.toggle,
    p: actions.present,
    escape: actions.leave,
    v: actions.values,
    z: actions.zoom,
    0: actions.reset,
  };
  const shifted = {
    arrowleft: () => turn(-PUSH_RADIANS, 0),
    arrowright: () => turn(PUSH_RADIANS, 0),
    arrowup: () => turn(0, -PUSH_RADIANS),
    arrowdown: () => turn(0, PUSH_RADIANS),
  };
  const onKey = (event) => {
    const key = event.key?.toLowerCase();
    const action = (event.shiftKey && shifted[key]) || plain[key];
    if (!action || !meantFor(root, event, alone(), presenting())) return;
    event.preventDefault();
    event.stopPropagation();
    action();
  };
  document.addEventListener("keydown", onKey, { signal, capture: true });
}
