"""One named part of an input, from its text or its cells to its numbers."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from permqp.errors import InputError
from permqp.formats.account import Account
from permqp.formats.notations.array_text import readings
from permqp.formats.notations.frames import Frame
from permqp.formats.text.numbers import (
    POINTS_IN_DOUBT,
    Marks,
    Rows,
    is_blank,
    is_missing,
    read_numbers,
    sizes_show_thousands,
)
from permqp.numeric.arrays import Floats
from permqp.problem import real_array
from permqp.problem.forms import MAX_ROWS
from permqp.wording.notation import counted

_MATRICES = ("N", "D")

# One way to read a part: cells, or numbers that need no parsing. Those of JSON may still be integers.
Reading = Frame | NDArray[Any]
# Text still to be parsed, cells already cut apart, or numbers from a binary file.
Part = str | Rows | Reading


def is_empty(part: Part) -> bool:
    """Whether it has no rows, or is a text of nothing but separators."""
    if isinstance(part, str):
        return not part.strip(" \t\n\r;,")
    if isinstance(part, Frame):
        return len(part.cells) == 0
    return len(part) == 0


def choices_of(name: str, part: Part) -> Sequence[Reading]:
    """The ways to read a part. Only a text can have several."""
    if isinstance(part, str):
        return readings(name, part)
    if isinstance(part, Frame | np.ndarray):
        return [part]
    return [Frame(part)]


def numbers_of(name: str, reading: Reading, marks: Marks, account: Account) -> Floats:
    """The part as a matrix of floats."""
    if isinstance(reading, Frame):
        return _numbers_in_frame(name, reading, marks, account)
    if reading.dtype != float:
        reading = real_array(name, reading, MAX_ROWS)
    return np.atleast_2d(reading)


def _numbers_in_frame(name: str, frame: Frame, marks: Marks, account: Account) -> Floats:
    account.include(frame.account)
    cells = _mirrored(name, frame.cells, account) if name in _MATRICES else frame.cells
    values = read_numbers(name, cells, marks, account.notes)
    if marks.leave_points_open and sizes_show_thousands([cell for row in cells for cell in row], "."):
        account.warn(f"In {name}, {POINTS_IN_DOUBT}")
    width = values.shape[1]
    if frame.columns and len(frame.columns) != width:
        raise InputError(f"{name} has {counted(len(frame.columns), 'heading')} over {counted(width, 'column')}.", name)
    return values


def _mirrored(name: str, cells: Rows, account: Account) -> Rows:
    """If one half of a matrix is all NA or the like. A single empty cell is more likely a slip."""
    n = len(cells)
    if n < 2 or any(len(row) != n for row in cells):
        return cells
    if is_missing(cells[0][1]) == is_missing(cells[1][0]) or (n == 2 and any(map(is_blank, [*cells[0], *cells[1]]))):
        return cells
    lower = list(zip(*cells, strict=True)) if is_missing(cells[1][0]) else cells
    if not all(is_missing(cell) for i, row in enumerate(lower) for cell in row[i + 1 :]):
        return cells
    account.warn(f"Half of {name} is missing, and was taken from its mirror image. If it is zero, write 0 there.")
    return [[lower[max(i, j)][min(i, j)] for j in range(n)] for i in range(n)]
