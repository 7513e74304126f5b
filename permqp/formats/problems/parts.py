"""One named part of an input, from its text or its cells to its numbers."""

from collections.abc import Sequence

import numpy as np

from permqp.formats.notations.array_text import readings
from permqp.formats.notations.named_array import NamedArray
from permqp.formats.numbers import Marks, Rows, is_blank, is_missing, read_numbers
from permqp.formats.questions import Account
from permqp.problem.arrays import Bools, Floats
from permqp.problem.errors import InputError
from permqp.problem.notation import counted

# One way to read a part: cells, or numbers that need no parsing.
Reading = NamedArray | Floats
# Text still to be parsed, cells already cut apart, or numbers from a binary file.
Part = str | Rows | Reading


def is_empty(part: Part) -> bool:
    """Whether it has no rows, or is a text of nothing but separators."""
    if isinstance(part, str):
        return not part.strip(" \t\n\r;,")
    return len(part.cells if isinstance(part, NamedArray) else part) == 0


def choices_of(name: str, part: Part) -> Sequence[Reading]:
    """The ways to read a part. Only a text can have several."""
    if isinstance(part, str):
        return readings(name, part)
    return [part if isinstance(part, NamedArray | np.ndarray) else NamedArray(part)]


def numbers_of(name: str, reading: Reading, marks: Marks, account: Account) -> Floats:
    """The part as a matrix of floats."""
    if not isinstance(reading, NamedArray):
        return _as_answered(name, np.atleast_2d(reading), account)
    for note in reading.notes:
        account.note(note)
    cells = _made_whole(name, reading.cells, account) if name in ("N", "D") else reading.cells
    values = read_numbers(name, cells, marks, account.notes)
    if reading.columns and len(reading.columns) != values.shape[1]:
        headings = counted(len(reading.columns), "heading")
        raise InputError(f"{name} has {headings} over {counted(values.shape[1], 'column')}.", name)
    return _as_answered(name, values, account)


def _as_answered(name: str, values: Floats, account: Account) -> Floats:
    """Zeros that are written out raise no question, but may be mirrored on request."""
    return with_other_half(values, values != 0, account) if name == "N" and "half" in account.given else values


def with_other_half(N: Floats, is_listed: Bools, account: Account) -> Floats:
    """For a matrix that lists its entries. If it lists no pair both ways, it may be half of one."""
    if len(N) != N.shape[1]:
        return N
    apart = is_listed & ~np.eye(len(N), dtype=bool)
    if apart.any() and not (apart & apart.T).any() and _is_mirrored("N", account):
        return np.where(is_listed, N, N.T)
    return N


def _is_mirrored(name: str, account: Account) -> bool:
    """For a matrix that is given in half. Mirroring doubles what each pair of positions adds to F."""
    choices = {"mirror": "Mirror it: the matrix is symmetric", "zero": "Take it as given: each pair counts once"}
    answer = account.ask("half", f"Only half of {name} is given. Is the other half its mirror image, or zero?", choices)
    account.note(f"The other half of {name} is {'its mirror image' if answer == 'mirror' else 'zero'}.")
    return answer == "mirror"


def _made_whole(name: str, cells: Rows, account: Account) -> Rows:
    """If one half of a matrix is all NA or the like. A single empty cell is more likely a slip."""
    n = len(cells)
    if n < 2 or any(len(row) != n for row in cells):
        return cells
    if is_missing(cells[0][1]) == is_missing(cells[1][0]) or (n == 2 and any(map(is_blank, [*cells[0], *cells[1]]))):
        return cells
    lower = list(zip(*cells, strict=True)) if is_missing(cells[1][0]) else cells
    if not all(is_missing(cell) for i, row in enumerate(lower) for cell in row[i + 1 :]):
        return cells
    if _is_mirrored(name, account):
        return [[lower[max(i, j)][min(i, j)] for j in range(n)] for i in range(n)]
    return [[0.0 if i != j and is_missing(cell) else cell for j, cell in enumerate(row)] for i, row in enumerate(cells)]
