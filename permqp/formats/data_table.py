"""A table of data as people keep it: headings of their own, perhaps a title above, units, gaps and a total."""

import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from permqp.arrays import Floats
from permqp.errors import InputError
from permqp.formats.cells import Cell, Rows, is_blank, is_number, marks_in, read_number
from permqp.formats.delimited import label_from
from permqp.formats.names import note_ignored, simplified
from permqp.formats.reading import read_tables
from permqp.notation import quoted

_MISSING = re.compile(r"|[-–—?.]|n/?a|#n/a|nan|null|none", re.IGNORECASE)
_UNIT = re.compile(r"|-|[\[(].*[\])]|(?:(?:[kmcµ]?[gm]|oz|lbs?|in|n|deg|units?|°|%)[-·*. ]?){1,3}", re.IGNORECASE)
_SUMMARY = re.compile(r"(?:grand|sub)?(?:totals?|summ?e?|mean|average|avg|gesamt|итого|всего)")


@dataclass(frozen=True, eq=False)
class DataTable:
    """``lines`` are the rows' numbers in the file, from 1. A table with no headings has "column 1" and so on."""

    headings: list[str]
    rows: list[list[Cell]]
    lines: list[int]
    notes: tuple[str, ...]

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


def is_missing(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_MISSING.fullmatch(cell.strip()))


def read_data_table(data: bytes, is_heading: Callable[[str], bool] = lambda text: False) -> DataTable:
    """``is_heading`` knows likely headings, which helps to tell their row from a title."""
    notes: list[str] = []
    sheets = read_tables(data, notes)
    if not sheets:
        raise InputError("The workbook is empty.")
    chosen = max(sheets, key=lambda name: sum(any(map(is_number, row)) for row in sheets[name]))
    note_ignored((f"sheet {name}" for name in sheets if name != chosen), notes)
    rows = _rectangle(sheets[chosen])
    width = len(next(iter(rows.values()), []))
    numeric = [j for j in range(width) if _mostly_numbers([row[j] for row in list(rows.values())[-50:]])]
    if not numeric:
        raise InputError("No column of numbers was found.")
    top = _heading_line(rows, numeric, is_heading)
    heading = rows.get(top, [f"column {j + 1}" for j in range(width)])
    body: dict[int, list[Cell]] = {}
    skipped = []
    for line, row in rows.items():
        filled = [label_from(cell) for cell in row if not is_blank(cell)]
        if line == top or row == heading:
            continue
        if line < top or _is_remark(row, filled, numeric, first=not body):
            skipped.append(filled[0])
        else:
            body[line] = row
    note_ignored(skipped, notes)
    if not body:
        raise InputError("There are no rows of data under the headings.")
    if is_blank(heading[-1]) and heading[:-1] == [row[0] for row in body.values()]:
        heading = ["", *heading[:-1]]  # R leaves out the heading of a matrix's row names
    used = [j for j in range(width) if any(not is_blank(row[j]) for row in body.values()) or not is_blank(heading[j])]
    for j in used[1:]:
        if is_blank(heading[j]) and j - 1 in numeric and j == used[-1] and top:
            line = next(line for line, row in body.items() if not is_blank(row[j]))
            if is_number(body[line][j]):
                cause = "has no heading. If commas mark decimals, separate the cells with semicolons"
                raise InputError(f"Row {line}, column {j + 1}: {quoted(body[line][j])} {cause}.")
    cells = [[row[j] for j in used] for row in body.values()]
    return DataTable([label_from(heading[j]) for j in used], cells, list(body), tuple(notes))


def _rectangle(rows: Rows) -> dict[int, list[Cell]]:
    """The rows that hold anything, by line number, cut or filled out to one width."""
    filled = {line: list(row) for line, row in enumerate(rows, 1) if not all(map(is_blank, row))}
    width = max((max(j for j, cell in enumerate(row) if not is_blank(cell)) + 1 for row in filled.values()), default=0)
    left = min((next(j for j, cell in enumerate(row) if not is_blank(cell)) for row in filled.values()), default=0)
    return {line: [*row, *[""] * width][left:width] for line, row in filled.items()}


def _mostly_numbers(cells: list[Cell]) -> bool:
    present = [cell for cell in cells if not is_missing(cell)]
    return 0 < len(present) <= 2 * sum(map(is_number, present))


def _heading_line(rows: dict[int, list[Cell]], numeric: list[int], is_heading: Callable[[str], bool]) -> int:
    """The line of the headings, or 0 if there are none."""
    worded: dict[int, tuple[int, bool, int]] = {}
    for line, row in list(rows.items())[:50]:
        cells = [row[j] for j in numeric if not is_missing(row[j])]
        if any(map(is_number, cells)) and len(cells) > len(numeric) / 2:
            # Numbers can be headings too, such as years. Then the corner is empty, or they count upward.
            texts = [label_from(cell) for cell in row[1:]]
            rising = (
                len(texts) > 3
                and all(t.isascii() and t.isdigit() for t in texts)
                and texts == sorted(set(texts), key=float)
            )
            if (
                len(row) > 2
                and (is_blank(row[0]) or (rising and not is_number(row[0])))
                and not any(s[1] for s in worded.values())
            ):
                return line
            if not is_heading(label_from(row[0])) or is_number(row[0]) or any(c.isdigit() for c in str(row[0])):
                break
            continue  # a line such as "Number of blades, 32" above the table
        if cells:
            filled = sum(not is_blank(cell) for cell in row)
            worded[line] = (
                sum(is_heading(label_from(cell)) for cell in row) * (filled > 1),
                filled >= len(row) - 1,
                filled,
            )
    return max(worded, key=lambda line: worded[line], default=0)


def _is_remark(row: list[Cell], filled: list[str], numeric: list[int], *, first: bool) -> bool:
    """A comment, a total, a row of units under the headings, or a sentence on its own."""
    if filled[0].startswith("# ") or _SUMMARY.fullmatch(simplified(filled[0])):
        return True
    if any(is_number(row[j]) for j in numeric):
        return False
    if first and all(_UNIT.fullmatch(label_from(row[j])) for j in numeric):
        return any(not is_missing(row[j]) for j in numeric) or all(map(is_missing, row))
    return len(filled) == 1 and len(filled[0].split()) > 2
