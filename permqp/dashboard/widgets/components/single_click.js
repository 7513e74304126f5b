// The second half of a double click would land on whatever the first half has brought up, which nobody has seen yet.
// So it presses no button, except Back and Next, which are meant to be pressed in a row.

if (!window.permqpClicksOnce) {
  window.permqpClicksOnce = true;
  const ignoreRepeat = (event) => {
    const isOurButton = event.target.closest(":is(.stButton, .stFormSubmitButton):not(.st-key-steps *)");
    if (event.detail < 2 || !isOurButton) return;
    event.preventDefault();
    event.stopPropagation();
  };
  document.addEventListener("click", ignoreRepeat, true);
}
