"""Pasting a block into the grid: all of it goes in, or none of it, and the visitor is told which."""

from permqp.dashboard.explore.draft import MAX_GRID, is_symmetric, resized
from permqp.errors import InputError
from permqp.formats.notations.array_text import Cells, readings
from permqp.formats.notations.frames import Frame
from permqp.formats.numbers import check_rectangle
from permqp.problem.labels import counts_up

_NAME = "The pasted block"
_BESIDE_N = 2  # the columns of B and γ

_Changes = dict[tuple[int, int], str]  # new texts, by row and column


def pasted(cells: Cells, text: str, row: int, column: int, *, mirror: bool = False) -> tuple[Cells, str]:
    """The grid with the text pasted at a cell, and a sentence on what was done. ``mirror`` writes it across N too."""
    outcomes = []
    errors = []
    for frame in readings(_NAME, text):
        try:
            placed, said = _placed(cells, _bare(frame), row, column, mirror=mirror)
            outcomes.append((placed, " ".join([said, *frame.notes])))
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


def _bare(frame: Frame) -> Cells:
    """The grid has no place for names or totals, so it takes a block only where they would change nothing."""
    sides = [side for side in (frame.rows, frame.columns) if side and len(side) > 1]
    in_order = all(map(counts_up, sides)) or frame.rows == frame.columns
    if frame.was_trimmed or not in_order:
        raise InputError(f"{_NAME} has names or totals, so nothing was changed. Use the text boxes under Type.")
    return [list(map(str, row)) for row in frame.cells]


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
