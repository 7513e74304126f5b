// The lines of a working, beside the picture. Choosing one moves the picture, and the picture marks its own lines.

export function createLines(panel, seek) {
  let shown = null;
  const buttons = () => [...panel.querySelectorAll("[data-seeks]")];

  function mark(chosen) {
    for (const button of buttons()) button.ariaCurrent = chosen.includes(button);
  }

  panel.onclick = (event) => {
    const button = event.target.closest("li")?.querySelector("[data-seeks]");
    if (!button) return;
    shown = Number(button.dataset.seeks);
    mark([button]);
    seek(shown);
  };

  return {
    load(film) {
      panel.innerHTML = film.lines ?? "";
      panel.hidden = !film.lines;
      panel.scrollTop = 0;
      shown = null;
    },
    show(frame) {
      if (frame === shown) return;
      shown = frame;
      const own = buttons().filter((button) => Number(button.dataset.seeks) === frame);
      mark(own);
      // Not scrollIntoView, which would move the page too.
      if (own.length && frame > 0) panel.scrollTop = own[0].offsetTop - panel.clientHeight / 4;
    },
  };
}
