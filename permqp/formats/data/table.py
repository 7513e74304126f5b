"""A table of data as people keep it: headings of their own, perhaps a title above, units, gaps and a total."""

import itertools
import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from permqp.arrays import Floats
from permqp.errors import InputError
from permqp.formats.containers.delimited import label_from
from permqp.formats.containers.opening import read_tables
from permqp.formats.data.headings import Lines, heading_line, is_missing, is_remark, is_statistic
from permqp.formats.text.names import note_ignored
from permqp.formats.text.numbers import Cell, Rows, is_blank, is_number, marks_in, plain_row, read_number
from permqp.notation import quoted

_TRUTH: dict[Cell, Cell] = {"True": "1", "TRUE": "1", "False": "0", "FALSE": "0"}


@dataclass(frozen=True, eq=False)
class DataTable:
    """``lines`` are the rows' numbers in the file, from 1. A table with no headings has "column 1" and so on."""

    headings: list[str]
    rows: list[list[Cell]]
    lines: list[int]
    notes: tuple[str, ...]
    has_headings: bool

    def column(self, j: int) -> list[Cell]:
        return [row[j] for row in self.rows]

    def is_numeric(self, j: int) -> bool:
        return _mostly_numbers(self.column(j))

    def counts_rows(self, j: int) -> bool:
        """Whether the column holds consecutive whole numbers, in any order: an index, not a measurement."""
        texts = [label_from(cell) for cell in self.column(j)]
        if not all(text.isascii() and text.isdigit() and len(text) < 18 for text in texts):
            return False
        return len(texts) > 2 and set(np.diff(sorted(map(int, texts))).tolist()) == {1}

    def numbers(self, columns: list[int], notes: list[str], *, gaps: bool = False) -> Floats:
        """The numbers in these columns. With ``gaps``, a missing cell is NaN rather than an error."""
        marks = marks_in([row[j] for j in columns] for row in self.rows)
        values = np.full((len(self.rows), len(columns)), np.nan)
        for i, row in enumerate(self.rows):
            if (plain := plain_row([row[j] for j in columns], marks)) is not None:
                values[i] = plain
                continue
            for k, j in enumerate(columns):
                try:
                    if not (gaps and is_missing(row[j])):
                        values[i, k] = read_number(row[j], marks, notes)
                except ValueError as cause:
                    raise InputError(f"{self.place(i, j)}: {cause}.") from None
        if np.nanmax(np.abs(values), initial=0) > 1e60:
            i, k = np.argwhere(np.abs(values) > 1e60)[0]
            raise InputError(f"{self.place(i, columns[k])}: the number is beyond the limit of 1e60.")
        return values

    def place(self, i: int, j: int) -> str:
        return f"Row {self.lines[i]}, column {quoted(self.headings[j] or j + 1)}"


def read_data_table(data: bytes, is_heading: Callable[[str], bool] | None = None) -> DataTable:
    """``is_heading`` knows likely headings, which helps to tell their row from a title."""
    notes: list[str] = []
    sheets = read_tables(data, notes)
    if not sheets:
        raise InputError("The workbook is empty.")
    chosen = max(sheets, key=lambda name: sum(any(map(is_number, row)) for row in sheets[name]))
    note_ignored((f"sheet {name}" for name in sheets if name != chosen), notes)
    rows = _rectangle(sheets[chosen])
    first, last_rows = next(iter(rows.values()), []), list(rows.values())[-50:]
    if first and re.match(r"\s*(?:\w+\()?[\[{]\s*[-\[{0-9]", str(first[0])):
        raise InputError("This is an array in brackets. Save it as a table: CSV or xlsx.")
    numeric = [j for j in range(len(first)) if _mostly_numbers([row[j] for row in last_rows])]
    if not numeric:
        raise InputError("No column of numbers was found. Cells must hold bare numbers, with no units.")
    top = heading_line(rows, numeric, is_heading)
    heading = rows.get(top, [f"column {j + 1}" for j in range(len(first))])
    if not top or is_number(heading[-1]):
        notes.append(f"The numbers in row {top} were taken for headings." if top else "No row of headings was found.")
    body = _body(rows, top, numeric, notes)
    if is_blank(heading[-1]) and heading[:-1] == [row[0] for row in body.values()]:
        heading = ["", *heading[:-1]]  # R leaves out the heading of a matrix's row names
    used = [j for j, name in enumerate(heading) if not is_blank(name) or not all(is_blank(r[j]) for r in body.values())]
    if is_blank(heading[last := used[-1]]) and last - 1 in numeric:
        line = next(line for line, row in body.items() if not is_blank(row[last]))
        if is_number(body[line][last]):
            cause = "has no heading. If commas mark decimals, separate the cells with semicolons"
            raise InputError(f"Row {line}, column {last + 1}: {quoted(body[line][last])} {cause}.")
    cells = [[row[j] for j in used] for row in body.values()]
    return DataTable([label_from(heading[j]) for j in used], cells, list(body), tuple(notes), has_headings=top > 0)


def _body(rows: Lines, top: int, numeric: list[int], notes: list[str]) -> Lines:
    """The rows of data. What is left out is noted."""

    def label(line: int) -> str:
        return next(label_from(cell) for cell in rows[line] if not is_blank(cell))

    heading, body = rows.get(top, []), list[int]()
    repeats = {line for line, row in rows.items() if row == heading and not all(map(is_number, row))} | {top}
    for line, row in rows.items():
        if line > top and line not in repeats and not is_remark(row, numeric, first=not body):
            body.append(line)
    while body and is_statistic(label(body[-1])) and label(body[-1]) not in heading:
        body.pop()
    note_ignored(map(label, sorted(rows.keys() - repeats - set(body))), notes)
    if not body:
        raise InputError("There are no rows of data under the headings.")
    return {line: rows[line] for line in body}


def _rectangle(rows: Rows) -> dict[int, list[Cell]]:
    """The rows that hold anything, by line number, cut or filled out to one width."""
    filled = {line: list(row) for line, row in enumerate(rows, 1) if not all(map(is_blank, row))}
    width = max((max(j for j, cell in enumerate(row) if not is_blank(cell)) + 1 for row in filled.values()), default=0)
    left = min((next(j for j, cell in enumerate(row) if not is_blank(cell)) for row in filled.values()), default=0)
    return {
        line: [_TRUTH.get(cell, cell) for cell in [*row, *[""] * width][left:width]] for line, row in filled.items()
    }


def _mostly_numbers(cells: list[Cell]) -> bool:
    present = list(itertools.islice(itertools.filterfalse(is_missing, cells), 50))
    return 0 < len(present) <= 2 * sum(map(is_number, present))
