// A grid of text cells for N, B and γ. It never reads a number: every text goes to the server's reader.

const TYPING_PAUSE_MS = 500;
const MOST_ROOMY_ROWS = 7;
// A separator, a bracket, two commas or a range. A single comma may be a decimal mark.
const SEVERAL_CELLS = /[\s;&[{(:]|,.*,|\.\./;

function cellName(row, column, n) {
  if (column < n) return `N row ${row + 1} column ${column + 1}`;
  return `${column === n ? "B" : "gamma"} entry ${row + 1}`;
}

function build(table, cells) {
  const n = cells.length;
  table.replaceChildren();
  const head = table.createTHead().insertRow();
  for (const [textContent, colSpan] of [
    ["N", n],
    ["B", 1],
    ["γ", 1],
  ]) {
    head.append(Object.assign(document.createElement("th"), { textContent, colSpan }));
  }
  const body = table.createTBody();
  return cells.map((texts, row) => {
    const line = body.insertRow();
    return texts.map((_, column) => {
      const input = Object.assign(document.createElement("input"), { spellcheck: false, autocomplete: "off" });
      Object.assign(input.dataset, { row, column });
      input.setAttribute("aria-label", cellName(row, column, n));
      input.classList.toggle("diagonal", row === column);
      line.insertCell().append(input);
      input.parentElement.classList.toggle("apart", column >= n);
      return input;
    });
  });
}

// A number must never look shorter than it is.
function fitColumns(inputs) {
  for (const [column] of inputs[0].entries()) {
    const longest = Math.max(2, ...inputs.map((row) => row[column].value.length));
    for (const row of inputs) row[column].style.minWidth = `calc(${Math.min(longest, 24)}ch + var(--spare))`;
  }
}

// N scrolls if it is wider than the sidebar. B and γ stay in sight at its right.
function pinLastColumns(table) {
  table.classList.toggle("dense", table.rows.length > MOST_ROOMY_ROWS);
  table.classList.toggle("overflows", table.offsetWidth > table.parentElement.clientWidth);
  table.style.setProperty("--gamma-width", `${table.rows[0].lastChild.offsetWidth}px`);
}

export default function mount({ parentElement, data, setStateValue, setTriggerValue }) {
  const table = parentElement.querySelector("table");
  if (table.revision !== data.revision) {
    clearTimeout(table.timer);
    if (table.inputs?.length !== data.cells.length) table.inputs = build(table, data.cells);
    for (const input of table.inputs.flat()) input.value = data.cells[input.dataset.row][input.dataset.column];
    table.revision = data.revision;
  }
  const { inputs } = table;
  const placeOf = (input) => [Number(input.dataset.row), Number(input.dataset.column)];
  const contents = () => ({ revision: table.revision, cells: inputs.map((row) => row.map((cell) => cell.value)) });
  const send = () => {
    clearTimeout(table.timer);
    setStateValue("edit", contents());
  };
  fitColumns(inputs);
  pinLastColumns(table);
  for (const input of inputs.flat()) input.setAttribute("aria-invalid", `${placeOf(input)}` === `${data.wrong}`);

  table.oninput = ({ target }) => {
    const [row, column] = placeOf(target);
    if (data.mirror && column < inputs.length) inputs[column][row].value = target.value;
    fitColumns(inputs);
    pinLastColumns(table);
    clearTimeout(table.timer);
    table.timer = setTimeout(send, TYPING_PAUSE_MS);
  };
  table.onchange = send;
  table.onkeydown = (event) => {
    const [row, column] = placeOf(event.target);
    const down = { ArrowDown: 1, Enter: 1, ArrowUp: -1 }[event.key];
    if (!down) return;
    event.preventDefault();
    inputs[row + down]?.[column].select();
    inputs[row + down]?.[column].focus();
    send();
  };
  table.onpaste = (event) => {
    const text = event.clipboardData.getData("text/plain");
    if (!SEVERAL_CELLS.test(text.trim())) return; // one cell: as if typed
    event.preventDefault();
    clearTimeout(table.timer);
    setTriggerValue("paste", { ...contents(), text, at: placeOf(event.target) });
  };
  return () => clearTimeout(table.timer);
}
