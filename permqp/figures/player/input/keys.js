// The keyboard, and a slide clicker, which sends Page Up and Page Down.

const PUSH_RADIANS = 0.15;

// Keys belong to the player when it has the page to itself or has the focus; arrows also when nothing has.
function meantFor(root, event, alone) {
  if (event.altKey || event.ctrlKey || event.metaKey) return false;
  if (event.target.matches("select") && !event.key.startsWith("Page")) return false;
  if (root.contains(event.target)) return !(event.key === " " && event.target.matches("button"));
  return alone || (event.key.startsWith("Arrow") && event.target.matches("body, section"));
}

export function watchKeys(root, actions, { alone, signal }) {
  const { step, seek, turn } = actions;
  const plain = {
    arrowleft: () => step(-1),
    arrowright: () => step(1),
    pageup: () => step(-1),
    pagedown: () => step(1),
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
    if (!action || !meantFor(root, event, alone())) return;
    event.preventDefault();
    event.stopPropagation();
    action();
  };
  document.addEventListener("keydown", onKey, { signal, capture: true });
}
