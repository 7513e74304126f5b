// The heat map of placements. Python writes the table; this shows a cell's ordering, and reports a click.

const STEPS = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] };

export default function mount({ parentElement, data, setTriggerValue }) {
  const root = parentElement.querySelector(".costs");
  const place = root.querySelector(".table");
  const said = root.querySelector(".said");
  const cellAt = (i, j) => place.querySelector(`[data-i="${i}"][data-j="${j}"]`);
  const indices = (cell) => [Number(cell.dataset.i), Number(cell.dataset.j)];

  function show(cell) {
    root.shown = cell && indices(cell);
    for (const lit of place.querySelectorAll(".lit")) lit.classList.remove("lit");
    const columns = cell ? data.orderings[cell.dataset.i][cell.dataset.j] : null;
    for (const [i, j] of columns?.entries() ?? []) cellAt(i, j).classList.add("lit");
    const ordering = columns ? ` (${columns.map((j) => data.names[j]).join(", ")})` : "";
    said.textContent = cell ? cell.ariaLabel + ordering : data.idle;
  }

  // One cell at a time is in the order of tabs, and the arrows move it.
  function enter(cell) {
    for (const other of place.querySelectorAll("button[tabindex='0']")) other.tabIndex = -1;
    cell.tabIndex = 0;
    show(cell);
  }

  if (root.written !== data.table) {
    const hadFocus = place.matches(":focus-within");
    root.written = data.table;
    place.innerHTML = data.table;
    const cell = root.shown && cellAt(...root.shown);
    (cell ?? cellAt(0, 0)).tabIndex = 0;
    if (hadFocus) cell?.focus({ preventScroll: true });
    show(cell);
  }
  root.querySelector("fieldset").hidden = !data.clickable;

  const cellOf = (event) => event.target.closest("button");
  place.onpointerover = (event) => event.pointerType !== "touch" && cellOf(event) && show(cellOf(event));
  place.onpointerleave = (event) => event.pointerType !== "touch" && show(null);
  // A finger cannot hover, so its first tap only shows the ordering.
  place.onpointerdown = (event) => {
    root.onlyLooks = event.pointerType === "touch" && cellOf(event) && `${root.shown}` !== `${indices(cellOf(event))}`;
  };
  place.onkeydown = (event) => {
    root.onlyLooks = false;
    if (!STEPS[event.key] || !cellOf(event)) return;
    event.preventDefault();
    const next = cellAt(...indices(cellOf(event)).map((index, k) => index + STEPS[event.key][k]));
    if (!next) return;
    next.focus();
    enter(next);
  };
  place.onclick = (event) => {
    const cell = cellOf(event);
    if (!cell) return;
    enter(cell);
    if (!data.clickable || root.onlyLooks || event.detail > 1) return;
    // The whole wish is sent, so that a click that arrives late does what it did when it was made.
    const [i, j] = indices(cell);
    const rule = cell.dataset.rule ?? root.querySelector("input:checked").value;
    setTriggerValue("click", { rule, lifts: Boolean(cell.dataset.rule), row: [i + 1, ...data.values[j]] });
  };
}
