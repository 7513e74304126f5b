"""One array, with any names along its sides."""

from dataclasses import dataclass, field, replace

from permqp.formats.names import label_from
from permqp.formats.numbers import Rows, is_number, is_word
from permqp.formats.questions import Account
from permqp.formats.tables.layout import read_table
from permqp.formats.tables.table import Sheet, has_value, length_of
from permqp.formats.tables.totals import ends_in_total, total_columns
from permqp.problem.errors import InputError
from permqp.problem.labels import Names, counts_up, ranks


@dataclass(frozen=True)
class NamedArray:
    """``notes`` say what was taken off the cells. If it ``was_trimmed``, that was more than their names."""

    cells: Rows
    rows: Names | None = None
    columns: Names | None = None
    notes: list[str] = field(default_factory=list, compare=False)
    was_trimmed: bool = False


def unframed(name: str, sheet: Sheet, *, may_have_title: bool = False) -> NamedArray:
    """The part of this name, from cells that may have names or totals around them.

    If they make no such table beyond doubt, they are kept as they are, so that a slip is reported in its place.
    """
    cells = sheet.rows
    if len(cells) < 2 or not all(cells) or _is_bare(name, cells):
        return NamedArray(cells)
    is_numbered = name == "N" and len(cells) == len(cells[0]) + 1 and counts_up(tuple(map(label_from, cells[0])))
    account = Account(keeps_all=True)
    unquoted = [[cell.strip('"') if isinstance(cell, str) else cell for cell in row] for row in cells]
    try:
        table = read_table(replace(sheet, rows=unquoted), account, top=int(is_numbered))
        has_names = table.begins_with_names
        totals = total_columns(table, range(has_names, table.width), account)
        account.settle()
    except InputError:
        return NamedArray(cells)
    if not may_have_title and any(piece.place for piece in account.unused):  # words may change what the numbers mean
        return NamedArray(cells)
    columns = [j for j in range(has_names, table.width) if j not in totals]
    if name == "N" and len(table.rows) == len(columns) + 1 and ends_in_total(table, columns):
        account.note("The last row of N holds its totals.")
        table = table.only_rows(range(len(columns)))
    side = tuple(table.names(0)) if has_names else None
    top = tuple(table.top[j] for j in columns) if table.top else None
    if not _are_names(side, top) or not columns:
        return NamedArray(cells)
    if side or top:
        account.note(f"{name} has names {'beside its rows' if side else 'over its columns'}.")
    rows = []
    for line, row in zip(table.lines, table.cells(columns), strict=True):
        was_short = len(cells[line - 1]) < table.width
        rows.append(row[: length_of(row)] if was_short else row)
    rows_of_numbers = sum(map(has_value, cells[bool(top) :]))
    return NamedArray(rows, side, top, account.notes, was_trimmed=bool(totals) or len(rows) < rows_of_numbers)


def sheet_of(named_array: NamedArray) -> Sheet:
    """For an array that is a file's whole table. Names that only count are a program's own, and say nothing."""
    side, top = (None if names and _only_count(names) else names for names in (named_array.rows, named_array.columns))
    width = max(map(len, named_array.cells), default=0)
    if top and len(top) != width:
        raise InputError(f"The array has {len(top)} headings over {width} columns.")
    if not side:
        return Sheet([top, *named_array.cells] if top else named_array.cells, is_headings=bool(top))
    rows = [[name, *row] for name, row in zip(side, named_array.cells, strict=True)]
    return Sheet([["name", *(top or [""] * width)], *rows], is_headings=True)


def _only_count(names: Names) -> bool:
    return counts_up(names) and names[0].removeprefix("V").isdigit()


def _is_bare(name: str, cells: Rows) -> bool:
    """Nothing but numbers, in a shape that the part can have. The edges show that, which keeps large ones quick."""
    if len({len(row) for row in cells}) > 1 or (name == "N" and len(cells) != len(cells[0])):
        return False
    return all(map(is_number, [*cells[0], *(row[0] for row in cells)]))


def _are_names(side: Names | None, top: Names | None) -> bool:
    """Words are. Numbers are if they count, or are the same on both sides, or stand beside words."""
    if side and top:
        is_counted = ranks(top) is not None and (
            len(top) == 1 or ranks(side) is not None or not any(map(is_number, side))
        )
        return is_counted or set(side) == set(top) or all(map(is_word, top))
    if top and counts_up(top):
        return True
    names = side or top or ()
    return all(name[:1].isalpha() for name in names) and sum(map(is_word, names)) >= len(names) / 2
