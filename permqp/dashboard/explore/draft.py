"""What the visitor has entered, kept exactly as entered, with the problem it reads as or the reason it does not."""

from collections.abc import Mapping
from copy import copy
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np

from permqp.formats.notations.array_text import Cells
from permqp.formats.numbers import marks_in, read_numbers
from permqp.formats.options import FOR_PROBLEMS
from permqp.formats.problems.assemble import MissingGamma, assemble
from permqp.formats.problems.parts import Part
from permqp.formats.questions import answered
from permqp.formats.reading import names_its_parts, read_bytes
from permqp.problem import Problem, data_of
from permqp.problem.arrays import Floats
from permqp.problem.errors import Choice, InputError, Question
from permqp.problem.notation import exact

MAX_GRID = 12
MAX_TEXT = 100
# In a row of the grid, B and γ come last, and all before them is N.
_B_COLUMN = -2
_GAMMA_COLUMN = -1


@dataclass(frozen=True, eq=False)
class Draft:
    """``cells`` are the rows of the grid [N | B | γ]; ``texts`` are the text boxes, whose names show the form.

    Either is None when the entry cannot be shown that way. ``typed`` marks work that a visitor could lose.
    With ``in_boxes``, the texts are the visitor's and the cells are our copy, which may use other decimal marks.
    A ``file``, as its name and its content, is kept while there are questions about it, or ``answers`` to take back.
    """

    problem: Problem | None
    error: InputError | None = None
    cells: Cells | None = None
    texts: Mapping[str, str] | None = None
    c: str = "0"
    labels: tuple[str, ...] | None = None
    typed: bool = False
    in_boxes: bool = False
    file: tuple[str, bytes] | None = None
    answers: Choice = field(default_factory=dict)

    @property
    def has_constant(self) -> bool:
        """Least squares and two matrices have no c."""
        return self.texts is not None and "N" in self.texts


def from_problem(problem: Problem) -> Draft:
    """A problem from elsewhere, written out for the grid and the boxes if it fits them."""
    c = "0" if problem.fit else exact(problem.c)
    return Draft(problem, cells=_cells(problem), texts=_texts(problem), c=c, labels=problem.labels)


def from_file(name: str, content: bytes, answers: Choice) -> Draft:
    """Read an upload or a paste. One that is refused before anything is asked raises the `InputError`."""
    try:
        draft = from_problem(read_bytes(content, **answers))
    except InputError as error:
        if not (answers or isinstance(error, Question | MissingGamma)):
            raise
        return Draft(None, copy(error), file=(name, content), answers=answers)
    return replace(draft, file=(name, content), answers=answers) if answers else draft


def with_answers(draft: Draft, answers: Choice) -> Draft:
    """Read the draft again. Typed numbers are then written out so that they raise no question."""
    if draft.file:
        return from_file(*draft.file, answers)
    again = with_constant(replace(draft, answers=answers), draft.c)
    return replace(from_problem(again.problem), typed=True) if again.problem else replace(again, answers=answers)


def from_texts(texts: Mapping[str, str], c: str, labels: tuple[str, ...] | None, **answers: Any) -> Draft:
    """Read the text boxes. A whole problem in the first box is shared out among them."""
    first_box = texts.get("N", texts.get("A", ""))
    if names_its_parts(first_box):
        try:
            return replace(from_problem(read_bytes(first_box.encode(), **answers)), typed=True)
        except InputError as error:
            error.argument = error.entry = None  # it is not about the box of that name
            return Draft(None, error, texts=dict(texts), c=c, labels=labels, typed=True)
    parts = dict(texts)
    if "N" in texts:
        parts["c"] = c
    draft = _read(parts, c, labels, answers)
    cells = _cells(draft.problem) if draft.problem else None
    return replace(draft, texts=dict(texts), cells=cells, in_boxes=True)


def from_cells(cells: Cells, c: str, labels: tuple[str, ...] | None, **answers: Any) -> Draft:
    """Read the grid, and write it out for the boxes even if it does not read as a problem."""
    parts = {
        "N": _N_of(cells),
        "B": [[row[_B_COLUMN] for row in cells]],
        "gamma": [[row[_GAMMA_COLUMN] for row in cells]],
    }
    c_part: Part = [[c]] if c.strip() else ""
    draft = _read({**parts, "c": c_part}, c, labels, answers)
    if draft.problem:
        return replace(draft, cells=cells, texts=_texts(draft.problem))
    texts = {name: _text_of_cells(rows) for name, rows in parts.items()}
    return replace(draft, cells=cells, texts=texts)


def with_constant(draft: Draft, c: str) -> Draft:
    """Read the draft again with this c, from the grid or the boxes, whichever the visitor wrote in."""
    if draft.cells and not draft.in_boxes:
        return from_cells(draft.cells, c, draft.labels, **draft.answers)
    if draft.texts:
        return from_texts(draft.texts, c, draft.labels, **draft.answers)
    return draft


def resized(cells: Cells, n: int, spare: Cells) -> Cells:
    """Crop or extend the grid. New cells come from ``spare``, the last larger grid, if it has them."""

    def cell(row: int, column: int, default: str) -> str:
        for table in (cells, spare):
            if max(row, column) < len(table):
                return table[row][column]
        return default

    diagonal = cells[0][0]
    rows = []
    for i in range(n):
        N_row = [cell(i, j, diagonal if i == j else "0") for j in range(n)]
        rows.append([*N_row, cell(i, _B_COLUMN, "0"), cell(i, _GAMMA_COLUMN, str(i + 1))])
    return rows


def is_symmetric(cells: Cells) -> bool:
    """Whether the grid's N is: by its numbers, or by its texts while some cell is no number."""
    N = _N_of(cells)
    try:
        values = read_numbers("N", N, marks_in(cells), [])
    except InputError:
        return all(N[i][j] == N[j][i] for i in range(len(N)) for j in range(i))
    return bool(np.array_equal(values, values.T))


def wrong_cell(draft: Draft) -> tuple[int, int] | None:
    """The row and the column of the grid cell that the error is about."""
    error = draft.error
    if not (error and error.entry and draft.cells):
        return None
    row = error.entry[0]
    n = len(draft.cells)
    if error.argument == "N":
        return row, error.entry[-1]
    if error.argument == "gamma":
        return row, n + 1
    return row, n


def _read(parts: Mapping[str, Part], c: str, labels: tuple[str, ...] | None, answers: Choice) -> Draft:
    try:
        problem = answered(partial(assemble, parts, None), answers, FOR_PROBLEMS)
    except InputError as error:
        return Draft(None, error, c=c, labels=labels, typed=True)
    if labels and len(labels) == problem.n and not problem.labels:
        problem = replace(problem, labels=labels)
    # The grid and the boxes share c. Left as "1,250", it would change its meaning when the other one is edited.
    if "," in c:
        c = exact(problem.c)
    return Draft(problem, c=c, labels=problem.labels or labels, typed=True)


def _N_of(cells: Cells) -> Cells:
    return [row[:_B_COLUMN] for row in cells]


def _cells(problem: Problem) -> Cells | None:
    if problem.fit or problem.gamma.ndim > 1 or problem.n > MAX_GRID:
        return None
    return _written(np.column_stack([problem.N, problem.B, problem.gamma]))


def _texts(problem: Problem) -> dict[str, str] | None:
    size = len(problem.N)
    arrays = data_of(problem)
    too_large = size > MAX_TEXT or any(array.size > MAX_TEXT**2 for array in arrays.values())
    single_vector = problem.n == 1 and size > 1  # it would read back as a list of numbers
    if too_large or single_vector:
        return None
    return {name: _text_of_array(array) for name, array in arrays.items()}


def _text_of_array(array: Floats) -> str:
    rows = _written(array)
    if len(rows) > 1:  # line the columns up
        width = max(len(cell) for row in rows for cell in row)
        rows = [[cell.rjust(width) for cell in row] for row in rows]
    return "\n".join(" ".join(row) for row in rows)


def _text_of_cells(rows: Cells) -> str:
    """An empty cell shows as "?", so that the text cannot read as a smaller, valid problem."""
    lines = ["\t".join(cell.strip() or "?" for cell in row) for row in rows]
    return "\n".join(lines)


def _written(array: Floats) -> Cells:
    return [[exact(value) for value in row] for row in np.atleast_2d(array)]
