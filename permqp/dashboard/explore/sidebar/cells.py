"""Editing a small problem cell by cell, in the grid [N | B | γ]."""

import streamlit as st

from permqp.dashboard.explore import current
from permqp.dashboard.explore import draft as drafts
from permqp.dashboard.explore.current import leave_report, report_of
from permqp.dashboard.explore.draft import MAX_GRID, Draft, is_symmetric, resized
from permqp.dashboard.explore.sidebar.boxes import show_reading
from permqp.dashboard.widgets.components.grid import Event, grid
from permqp.dashboard.widgets.fields import entries, kept
from permqp.dashboard.widgets.words import plain
from permqp.formats.notations.array_text import Cells, readings
from permqp.formats.notations.named_array import NamedArray
from permqp.formats.numbers import check_rectangle
from permqp.formats.reading import names_its_parts
from permqp.problem.errors import InputError
from permqp.problem.labels import counts_up

_NAME = "The pasted block"
_BESIDE_N = 2  # the columns of B and γ

_Changes = dict[tuple[int, int], str]  # new texts, by row and column


def grid_entry(draft: Draft) -> None:
    """The grid and its messages; for a problem that does not fit in it, what was read."""
    error_is_here = draft.error is not None and draft.error.argument != "c"  # c has a box of its own
    if draft.cells is None:
        if draft.problem:
            show_reading(draft.problem)
        elif draft.texts and error_is_here:
            st.error(plain(f"{draft.error} Mend it under Type."))
        return
    mirror = entries().setdefault("mirror", False)
    wrong = drafts.wrong_cell(draft)
    grid(draft.cells, revision=current.revision(), mirror=mirror, wrong=wrong, on_edit=_edited, on_paste=_pasted)
    st.checkbox("Mirror my edits across N’s diagonal", mirror, **kept("mirror"))
    if error_is_here:
        st.error(plain(str(draft.error)))
    report = report_of("paste")
    if report and report.failed:
        st.warning(plain(report.text))
    elif report:
        st.info(plain(report.text))


def resize_grid(n: int) -> None:
    """Crop or extend the problem. Cells that are cropped come back if it grows again."""
    draft = current.draft()
    if not draft.cells:
        return
    spare = current.spare_cells()
    largest_n = max(len(draft.cells), len(spare))
    st.session_state["spare_cells"] = drafts.resized(draft.cells, largest_n, spare)
    cells = drafts.resized(draft.cells, n, spare)
    current.edit(drafts.from_cells(cells, draft.c, draft.labels))
    entries()["start"] = ""


def _edited(event: Event) -> None:
    draft = current.draft()
    if event["revision"] == current.revision() and event["cells"] != draft.cells:
        current.edit(drafts.from_cells(event["cells"], draft.c, draft.labels), refill_grid=False)


def _pasted(event: Event) -> None:
    _edited(event)  # what was typed just before the paste
    try:
        said = _take_paste(event)
    except InputError as error:
        leave_report("paste", str(error), failed=True)
    else:
        leave_report("paste", said)


def _take_paste(event: Event) -> str:
    """Change the draft, and say how."""
    text = event["text"]
    if names_its_parts(text):
        current.open_draft(drafts.from_file("The paste", text.encode(), {}))
        return "Read the paste as a whole problem."
    draft = current.draft()
    row, column = event["at"]
    # The browser's cells are out of date if the reply to an earlier paste has not reached it.
    cells, said = pasted(draft.cells or event["cells"], text, row, column, mirror=entries()["mirror"])
    current.edit(drafts.from_cells(cells, draft.c, draft.labels))
    return said


# Pasting a block into the grid: all of it goes in, or none of it, and the visitor is told which.


def pasted(cells: Cells, text: str, row: int, column: int, *, mirror: bool = False) -> tuple[Cells, str]:
    """The grid with the text pasted at a cell, and a sentence on what was done. ``mirror`` writes it across N too."""
    outcomes = []
    errors = []
    for named_array in readings(_NAME, text):
        try:
            placed, said = _placed(cells, _bare(named_array), row, column, mirror=mirror)
            outcomes.append((placed, " ".join([said, *named_array.notes])))
        except InputError as error:
            errors.append(error)
    if len(outcomes) > 1:
        raise _ambiguity(text)
    if not outcomes:
        raise errors[0]
    return outcomes[0]


def _ambiguity(text: str) -> InputError:
    if "," in text:
        return InputError(
            f"{_NAME} is ambiguous: its commas may separate cells or mark decimals. "
            "Put a space after each separating comma, or use decimal points."
        )
    return InputError(f"{_NAME} is ambiguous: its no-break spaces may separate cells or group thousands.")


def _bare(named_array: NamedArray) -> Cells:
    """The grid has no place for names or totals, so it takes a block only if ignoring them changes nothing."""
    sides = [side for side in (named_array.rows, named_array.columns) if side and len(side) > 1]
    in_order = all(map(counts_up, sides)) or named_array.rows == named_array.columns
    if named_array.was_trimmed or not in_order:
        raise InputError(f"{_NAME} has names or totals, so nothing was changed. Use the text boxes under Type.")
    return [list(map(str, row)) for row in named_array.cells]


def _placed(cells: Cells, block: Cells, row: int, column: int, *, mirror: bool) -> tuple[Cells, str]:
    check_rectangle(_NAME, block)
    if _is_a_column_written_as_a_row(block, column, n=len(cells)):
        block = [[cell] for cell in block[0]]
        said = [f"Pasted {len(block)} cells down the column."]
    else:
        said = [f"Pasted {_size(block)} cells."]
    if (row, column) == (0, 0) and _is_a_larger_problem(block, n=len(cells)):
        cells = resized(cells, len(block), spare=[])
        said.append(f"The grid grew to n = {len(cells)}; check the new entries of B and γ.")
    if not _fits(block, row, column, n=len(cells)):
        raise InputError(
            f"{_NAME} is {_size(block)} and does not fit there, so nothing was changed. "
            "Paste a whole N into its first cell, or use the text boxes under Type."
        )
    changes = _by_place(block, row, column)
    mirrored = _mirrored(changes, n=len(cells)) if mirror else {}
    cells = _changed(cells, changes | mirrored)
    if mirrored:
        said.append("They were mirrored across the diagonal.")
    if not is_symmetric(cells):
        said.append("N is not symmetric; both halves are kept as pasted.")
    return cells, " ".join(said)


def _shape(block: Cells) -> tuple[int, int]:
    return len(block), len(block[0])


def _size(block: Cells) -> str:
    height, width = _shape(block)
    return f"{height}×{width}"


def _is_a_column_written_as_a_row(block: Cells, column: int, n: int) -> bool:
    """A row pasted into B or γ goes down it, unless it can only be meant for the cells beside it."""
    height, width = _shape(block)
    if column < n or height > 1:
        return False
    runs_off_the_grid = column + width > n + _BESIDE_N
    return width == n or runs_off_the_grid


def _is_a_larger_problem(block: Cells, n: int) -> bool:
    """A whole N, with or without B and γ, that the grid can grow to hold."""
    height, width = _shape(block)
    return n < height <= MAX_GRID and height <= width <= height + _BESIDE_N


def _fits(block: Cells, row: int, column: int, n: int) -> bool:
    height, width = _shape(block)
    if row + height > n or column + width > n + _BESIDE_N:
        return False
    spills_from_N_into_B = column < n < column + width
    holds_all_of_N = column == 0 and height == n
    return holds_all_of_N or not spills_from_N_into_B


def _by_place(block: Cells, row: int, column: int) -> _Changes:
    changes = {}
    for i, line in enumerate(block, start=row):
        for j, cell in enumerate(line, start=column):
            changes[i, j] = cell
    return changes


def _mirrored(changes: _Changes, n: int) -> _Changes:
    """The changes to N, across its diagonal, where the block itself puts nothing."""
    return {(j, i): cell for (i, j), cell in changes.items() if j < n and (j, i) not in changes}


def _changed(cells: Cells, changes: _Changes) -> Cells:
    cells = [line.copy() for line in cells]
    for (i, j), cell in changes.items():
        cells[i][j] = cell
    return cells
