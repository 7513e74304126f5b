// Streamlit disables the tabs for an instant while a reply arrives, which takes the keyboard's focus from them.
// The next arrow key would then step the player.

if (!window.permqpHoldsFocus) {
  window.permqpHoldsFocus = true;
  document.addEventListener("focusout", ({ target }) => {
    if (!target.matches("[role=tab]:not([tabindex])")) return;
    queueMicrotask(() => {
      target.tabIndex = 0;
      target.focus({ preventScroll: true });
    });
  });
}
