// When the control that has the keyboard's focus goes away, the focus passes to its successor, or else to its place.
// Otherwise it would fall back to the top of the page. It never goes to another button, for a second Enter to press.

if (!window.permqpPassesFocus) {
  window.permqpPassesFocus = true;
  const CONTROLS = "button, input, textarea, select, a[href], [tabindex='0']";
  const nameOf = (control) => control.ariaLabel ?? control.textContent;
  const isUsable = (control) => control.isConnected && !control.disabled && control.checkVisibility();
  const isPressed = (control) => control.closest(".stButton, .stFormSubmitButton");
  let held = null;

  const remember = (control) => {
    const around = [];
    for (let parent = control.parentElement; parent; parent = parent.parentElement) around.push(parent);
    held = { control, name: nameOf(control), around };
  };

  const heir = ({ name, around }) => {
    const standing = around.filter((parent) => parent.isConnected && parent.checkVisibility());
    const nearestFirst = standing.flatMap((parent) => [...parent.querySelectorAll(CONTROLS)]);
    const successor = nearestFirst.find((one) => nameOf(one) === name && isUsable(one) && !isPressed(one));
    if (successor || !standing.length) return successor;
    return Object.assign(standing[0], { tabIndex: -1 });
  };

  const passOn = () => {
    const isLost = held && (!held.control.isConnected || held.control.disabled);
    const hasNoNewHome = document.activeElement === document.body || document.activeElement === held?.control;
    if (isLost && hasNoNewHome) heir(held)?.focus({ preventScroll: true });
  };

  // Only while the keyboard is in use: watching would slow a drag, and a tap must not open a phone's keyboard.
  const watcher = new MutationObserver(passOn);
  const changes = { childList: true, subtree: true, attributeFilter: ["disabled"] };
  document.addEventListener("keydown", () => watcher.observe(document.body, changes), true);
  document.addEventListener("pointerdown", () => watcher.disconnect(), true);
  document.addEventListener("focusin", ({ target }) => remember(target));
}
