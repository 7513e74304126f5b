"""A sheet is rows of cells, as a file gives them. A table is its data, with the headings and the place of each cell."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import filterfalse, islice, zip_longest

import numpy as np

from permqp.formats.names import heads_names, label_from
from permqp.formats.numbers import Cell, Rows, is_blank, is_missing, is_value, is_word, marks_in, numbers_in
from permqp.formats.questions import Account, Piece, listed, named_piece, row_piece
from permqp.problem.arrays import Floats, Ints
from permqp.problem.errors import InputError, Question, Spot
from permqp.problem.notation import quoted

# The rows of a sheet that hold anything, by their line, counting from 1.
Lines = dict[int, list[Cell]]
# Headings are sought among this many of the first rows.
MOST_TITLES = 30
_LARGEST = 1e60
_CELLS_SAMPLED = 12


@dataclass(frozen=True, eq=False)
class Sheet:
    """A text also has a ``separator``, and its lines as they were ``written``.

    Of a program's array it is known whether the first row ``is_headings``. A ``turned`` sheet's rows were columns.
    """

    rows: Rows
    separator: str = ""
    written: Sequence[str] = ()
    is_headings: bool | None = None
    is_sparse: bool = False
    turned: bool = False

    def transposed(self) -> "Sheet":
        """For a table whose headings run down its side."""
        return Sheet(list(zip_longest(*self.rows, fillvalue="")), self.separator.strip(), turned=True)

    def spot(self, line: int, column: int = 0) -> Spot:
        """In the file."""
        return (column, line) if self.turned else (line, column)

    def place(self, line: int) -> str:
        """Where a row is in the file."""
        return f"{'column' if self.turned else 'row'} {line}"

    def piece(self, line: int, row: Sequence[Cell]) -> Piece:
        """A row, for the account."""
        return row_piece(row, self.place(line), self.spot(line))


@dataclass(frozen=True, eq=False)
class Table:
    """A rectangle of cells as they were written. The names of the rows, if there are any, are one of its columns.

    Attributes
    ----------
    top
        The headings; None if the file has none.
    lines, columns
        Where each row and each column stands in the ``sheet``, counting from 1.
    units
        The row under the headings, if that holds no data.
    size
        The numbers in a line above the table that gives its size.
    """

    rows: list[list[Cell]]
    top: list[str] | None
    lines: list[int]
    columns: list[int]
    sheet: Sheet
    units: Sequence[str] = ()
    size: tuple[int, ...] = ()

    @property
    def width(self) -> int:
        """The number of columns."""
        return len(self.columns)

    @cached_property
    def headings(self) -> list[str]:
        """Its own; where it has none, “column 1” and so on."""
        return [(self.top[j] if self.top else "") or self.across(j) for j in range(self.width)]

    @cached_property
    def begins_with_names(self) -> bool:
        """Whether the first column names the rows, as its heading or its cells show."""
        if self.width < 2:
            return False
        if self.top and (heads_names(self.top[0]) or set(self.names(0)) == set(self.top[1:])):
            return True
        return not self.is_numeric(0) and not all(map(is_missing, self.column(0)))

    def column(self, j: int) -> list[Cell]:
        """Its cells as written."""
        return [row[j] for row in self.rows]

    def names(self, j: int) -> list[str]:
        """Its cells as text."""
        return list(map(label_from, self.column(j)))

    def cells(self, columns: Sequence[int]) -> list[list[Cell]]:
        """The rows, with these columns only."""
        if list(columns) == list(range(self.width)):
            return self.rows.copy()
        if columns and list(columns) == list(range(columns[0], columns[-1] + 1)):  # far quicker
            return [row[columns[0] : columns[-1] + 1] for row in self.rows]
        return [[row[j] for j in columns] for row in self.rows]

    def is_numeric(self, j: int) -> bool:
        """Whether at least half of the column's filled cells are numbers."""
        return mostly_values(row[j] for row in self.rows)

    def is_blank(self, j: int) -> bool:
        """Whether nothing stands under the column's heading."""
        return all(is_blank(row[j]) for row in self.rows)

    def numbers(self, columns: Sequence[int], account: Account, *, gaps: bool = False) -> Floats:
        """The numbers in these columns. With ``gaps``, a missing cell is NaN rather than an error."""

        def placing(error: InputError, i: int, k: int) -> None:
            error.args = (f"{self.place(i, columns[k])}: {error}",)
            if isinstance(error, Question):
                error.doubtful = (self.spot(i, columns[k]),)

        from_a_program = self.sheet.separator == "," or self.sheet.is_headings is not None
        cells = self.cells(columns)
        answer = account.given.get("decimal")
        marks = marks_in(cells, answer, trusts_points=from_a_program)
        if not marks.decimal and len(columns) < self.width:  # then other numbers may show what a point or a comma is
            others = [j for j in range(self.begins_with_names, self.width) if j not in columns and self.is_numeric(j)]
            marks = marks_in([*cells, *self.cells(others)], answer, trusts_points=from_a_program) if others else marks
        values = numbers_in(cells, marks, account.notes, placing, gaps=gaps, by_column=True)
        if (too_large := np.abs(values) > _LARGEST).any():
            i, k = np.argwhere(too_large)[0]
            raise InputError(f"{self.place(i, columns[k])}: the number is beyond the limit of 1e60.")
        return values

    def find(self, name: object) -> int | None:
        """The column that an answer names: by its heading or its place, or from the page by its index. Or none."""
        if isinstance(name, int) and name < self.width:
            return name if name >= 0 else None
        for names in (self.headings, list(map(self.across, range(self.width)))):
            found = [j for j in range(self.width) if names[j].casefold() == str(name).strip().casefold()]
            if found:
                return found[0]
        if name != "none":
            raise InputError(f"No column is headed {quoted(name)}; there are {listed(map(quoted, self.headings))}.")
        return None

    # Places, for messages and questions.

    def line(self, i: int) -> str:
        """Where row i is in the file."""
        return self.sheet.place(self.lines[i])

    def across(self, j: int) -> str:
        """Where column j is in the file."""
        return f"{'row' if self.sheet.turned else 'column'} {self.columns[j]}"

    def key(self, j: int) -> str:
        """What an answer calls column j."""
        return self.headings[j] if self.headings.count(self.headings[j]) == 1 else self.across(j)

    def called(self, j: int, *, first: bool = False) -> str:
        """What a message calls it, perhaps ``first`` in a sentence."""
        if self.key(j) != self.across(j):
            return quoted(self.key(j))
        return self.across(j).capitalize() if first else self.across(j)

    def place(self, i: int, j: int) -> str:
        """Where a cell is in the file, to begin a sentence."""
        noun, number = self.across(j).split()
        return f"{self.line(i).capitalize()}, {noun} {quoted(self.top[j]) if self.top and self.top[j] else number}"

    def spot(self, i: int | None, j: int | None) -> Spot:
        """Of a cell; or, with None, of a whole column or row."""
        return self.sheet.spot(0 if i is None else self.lines[i], 0 if j is None else self.columns[j])

    def piece(self, j: int) -> Piece:
        """A column, for the account."""
        name = self.headings[j] if self.key(j) != self.across(j) else ""
        return named_piece(name, self.column(j), self.across(j), self.spot(None, j))

    def row_piece(self, i: int) -> Piece:
        """A row, for the account."""
        return self.sheet.piece(self.lines[i], self.rows[i])

    def without_heading(self, j: int) -> InputError:
        """The error for a column that needs a heading and has none."""
        i = next(i for i, cell in enumerate(self.column(j)) if not is_blank(cell))
        advice = "Head its column, or remove it."
        if self.sheet.separator == ",":
            advice = "If commas mark decimals here, quote the numbers or separate the cells with semicolons."
        return InputError(f"{self.place(i, j)}: {quoted(self.rows[i][j])} has no heading. {advice}")

    # Parts of it.

    def only_rows(self, kept: Sequence[int]) -> "Table":
        """With these rows, in this order."""
        return replace(self, rows=[self.rows[i] for i in kept], lines=[self.lines[i] for i in kept])

    def only_columns(self, kept: Sequence[int]) -> "Table":
        """With these columns, in this order."""
        if list(kept) == list(range(self.width)):
            return self
        if not kept:
            raise InputError("No column is left.")
        top = self.top and [self.top[j] for j in kept]
        units = self.units and [self.units[j] for j in kept]
        return replace(self, rows=self.cells(kept), top=top, columns=[self.columns[j] for j in kept], units=units)

    def ignored(self, account: Account) -> list[int]:
        """The columns that an answer leaves out."""
        pieces = (Piece(self.top[j] if self.top else "", self.across(j)) for j in range(self.width))
        return [j for j, piece in enumerate(pieces) if account.ignores(piece)]

    def without(self, columns: Iterable[int]) -> "Table":
        """Without these columns."""
        return self.only_columns(sorted(set(range(self.width)) - set(columns)))


def mostly_values(cells: Iterable[Cell]) -> bool:
    """Whether at least half of those that are not missing are numbers."""
    present = list(islice(filterfalse(is_missing, cells), _CELLS_SAMPLED))
    return 0 < len(present) <= 2 * sum(map(is_value, present))


def length_of(row: Sequence[Cell]) -> int:
    """Up to its last cell that is not blank."""
    return next((j + 1 for j in reversed(range(len(row))) if not is_blank(row[j])), 0)


def has_value(row: Sequence[Cell]) -> bool:
    """Whether any of its cells is a number."""
    return any(map(is_value, reversed(row)))


def is_a_link(rows: Lines, line: int) -> bool:
    """Whether the row is a pair of names, of which one is in a pair nearby too. Then it is no title and no headings."""
    row = rows[line]
    if len(row) not in (2, 3) or not all(map(is_word, row[:2])):
        return False
    nearby = range(line - MOST_TITLES, line + MOST_TITLES)
    others = (rows[other][:2] for other in nearby if other in rows)
    return any(len(pair) == 2 and all(map(is_word, pair)) and len(set(pair) & set(row[:2])) == 1 for pair in others)


def is_symmetric(rows: Rows) -> bool:
    """Whether the cells are those of a symmetric matrix, and more than one."""
    if len(rows) < 2 or any(len(row) != len(rows) for row in rows):
        return False
    return all(tuple(row) == column for row, column in zip(rows, zip(*rows, strict=True), strict=True))


def listed_matrix(
    places: Ints, values: Floats, shape: tuple[int, int], account: Account, name: Callable[[int], str] | None = None
) -> Floats:
    """``places`` has a row and a column for each value, from 0. What is not listed is NaN. ``name`` names a value."""
    flat = np.ravel_multi_index(tuple(places.T), shape)
    listed, first = np.unique(flat, return_index=True)
    matrix = np.full(shape, np.nan)
    matrix.flat[listed] = values[first]
    if len(listed) < len(flat):
        again = int(np.setdiff1d(np.arange(len(flat)), first)[0])
        i, j = places[again] + 1
        which = name(again) if name else f"The entry in row {i}, column {j}"
        choices = {"add": "Add them up", "first": "Take only the first"}
        if account.ask("repeated", f"{which} is listed a second time.", choices) == "add":
            matrix.flat[listed] = np.bincount(flat, values)[listed]
    return matrix
