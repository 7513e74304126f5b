"""A problem as one table: a row for each position, under headings such as N1, N2, …, B, gamma."""

import re
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

from permqp.errors import InputError
from permqp.formats.account import Account, row_piece
from permqp.formats.problems.assemble import REMEDY, assemble
from permqp.formats.problems.parts import Part
from permqp.formats.tables.reading import Hints, read_table
from permqp.formats.tables.sheet import Sheet
from permqp.formats.tables.table import Table
from permqp.formats.tables.totals import ends_in_total, is_summary, is_total, total_columns, without_last_row
from permqp.formats.text.names import is_index_heading, label_from, numbered_part, part_in_heading, part_named
from permqp.formats.text.numbers import UNSAVED, UNSAVED_CAUSE, Cell, Rows, filled_cells, is_blank, is_number
from permqp.problem import Problem
from permqp.problem.labels import matching
from permqp.wording.notation import counted, quoted

_SETTINGS = ("c", "maximize")
_MOST_ROWS_ABOVE = 200


@dataclass
class _Columns:
    """The columns of each part, in their true order."""

    parts: dict[str, list[int]] = field(default_factory=dict)
    index: int | None = None
    others: list[int] = field(default_factory=list)


def heading_line(rows: Rows) -> int | None:
    """The first line that names γ, or N's columns, beside something else."""
    for line, row in enumerate(rows[:_MOST_ROWS_ABOVE], 1):
        filled = filled_cells(row)
        if len(filled) < 2 or all(map(is_number, filled[1:])):
            continue
        parts = list(filter(None, map(part_in_heading, filled)))
        if "gamma" in parts:
            return line
        # With γ in a block further down, "N, a, b, c" heads the block of N, and not a table.
        if "N" in parts and len(parts) > 1 and not any(map(_begins_with_gamma, rows[line:])):
            return line
    return None


def read_headed_table(sheet: Sheet, top: int, account: Account) -> Problem:
    """The problem under the headings in line ``top``."""
    sheet, settings = _without_settings(sheet, top, account)
    columns_of_N = sum(part_in_heading(heading) == "N" for heading in sheet.rows[top - 1])
    table = read_table(sheet, account, Hints(names_first=True, top=top, height=columns_of_N))
    table = table.leaving_out([i for i, row in enumerate(table.rows) if not any(map(is_number, row))], account)
    if not table.rows:
        raise InputError(f"There are no rows of numbers under the headings in row {top}.")
    table, columns = _columns_above_totals(table, account)
    if "N" in columns.parts and not part_in_heading(table.headings[columns.parts["N"][0]]):
        found = counted(len(columns.parts["N"]), "column")
        account.note(f"N was read from the {found} with other headings, in their order.")
    _find_least_squares(table, columns, account)
    table = _in_order(table, columns, account)
    _use_index(table, columns)
    totals = total_columns(table, columns.parts.get("N", []), account)
    account.leave_out((table.piece(j) for j in columns.others if j not in totals), REMEDY)
    if twice := min(settings.keys() & columns.parts.keys(), default=None):
        raise InputError(f"{twice} is given twice; keep one of them.", twice)

    has_vectors = any(numbered_part(table.headings[j]) for j in columns.parts.get("gamma", []))
    parts = _cells_of_parts(table, columns, account, has_vectors=has_vectors)
    positions = len(parts.get("gamma", table.rows))
    labels = [label_from(row[0]) for row in parts.pop("labels", [])[:positions]]
    try:
        return assemble(settings | parts, labels or None, account, vectors=has_vectors)
    except InputError as error:
        raise _with_place(error, table, columns) from None


def _begins_with_gamma(row: Sequence[Cell]) -> bool:
    return part_named(next((cell for cell in row if not is_blank(cell)), "")) == "gamma"


def _without_settings(sheet: Sheet, top: int, account: Account) -> tuple[Sheet, dict[str, Part]]:
    """A word and a value, such as "c, 5", may stand anywhere. Their rows are emptied."""
    settings: dict[str, Part] = {}
    rows = list(sheet.rows)
    is_wide = len(rows[top - 1]) > 3
    for i, row in enumerate(rows):
        filled = filled_cells(row) if len(row) < 200 or not all(row[:3]) else row
        if len(filled) != 2 or i == top - 1 or is_number(filled[0]):
            continue
        part = part_named(filled[0])
        if part in _SETTINGS and part not in settings:
            settings[part] = [filled[1:]]
            rows[i] = []
        elif is_wide and i >= top and is_number(filled[1]) and not is_summary(filled[0]):
            account.leave_out([row_piece(row, f"row {i + 1}")], REMEDY)
            rows[i] = []
    return replace(sheet, rows=rows), settings


def _columns_above_totals(table: Table, account: Account) -> tuple[Table, _Columns]:
    """If N has one row too many, the last may hold totals that have no label."""
    summed = [j for j, cell in enumerate(table.rows[-1]) if is_number(cell) and (j or not table.begins_with_names)]
    with suppress(InputError):
        columns = _columns(table.only_rows(range(len(table.rows) - 1)))
        if set(summed).issuperset(columns.parts.get("N", [None])) and ends_in_total(table, summed):
            return without_last_row(table, account), columns
    try:
        return table, _columns(table)
    except InputError:
        if UNSAVED in table.rows[-1]:
            raise InputError(f"{table.place(-1, table.rows[-1].index(UNSAVED))}: {UNSAVED_CAUSE}.") from None
        raise


def _columns(table: Table) -> _Columns:
    found = _Columns()
    numbered: dict[str, list[tuple[int, int]]] = defaultdict(list)
    has_numbered_N = any(numbered_part(name) and part_in_heading(name) == "N" for name in table.headings)
    row_names = set(table.names(0))
    is_named_like_rows = not has_numbered_N and row_names <= set(table.headings)  # then b and c are columns of N
    for j, name in enumerate(table.headings):
        part = None if is_named_like_rows and name in row_names else part_named(name)
        may_be_index = part == "N" or is_index_heading(name) or (j == 0 and table.begins_with_names)
        if one_of_several := numbered_part(name):
            part, number = one_of_several
            numbered[part].append((number, j))
        elif part and not (part == "N" and has_numbered_N):
            if part in found.parts and part not in ("N", "forbidden"):
                first = table.columns[found.parts[part][0]]
                raise InputError(f"Columns {first} and {table.columns[j]} are both headed {part}.", part)
            found.parts.setdefault(part, []).append(j)
        elif not name and j - 1 in found.parts.get("N", []):  # one heading merged over N's columns
            found.parts["N"].append(j)
        elif not name and (found.parts or numbered):
            if not table.is_blank(j):
                raise table.without_heading(j)
        elif found.index is None and may_be_index and name not in row_names:
            found.index = j
        else:
            found.others.append(j)
    for part, pairs in numbered.items():
        numbers, order = zip(*sorted(pairs), strict=True)
        counts_up = numbers[0] <= 1 and list(numbers) == list(range(numbers[0], numbers[0] + len(pairs)))
        if part in found.parts or not counts_up:
            raise InputError(f"The headings of {part} must count 1, 2, 3, … with none missing or repeated.", part)
        found.parts[part] = list(order)
    _find_N(table, found)
    return found


def _find_N(table: Table, found: _Columns) -> None:
    """With no heading of its own, it is the other columns, if they make a square."""
    height = len(table.rows)
    others = [j for j in found.others if not is_total(table.headings[j])]
    if "N" not in found.parts and others and len(others) == height:
        found.parts["N"] = others
        found.others = [j for j in found.others if j not in others]
    if len(found.parts.get("N", table.rows)) != height:
        shape = f"{counted(len(found.parts['N']), 'column')} but {counted(height, 'row')}"
        span = f" (rows {table.lines[0]} to {table.lines[-1]} of the file)" if height else ""
        raise InputError(f"N has {shape}{span}. It must be square.", "N")


def _find_least_squares(table: Table, columns: _Columns, account: Account) -> None:
    """Columns A1, A2, … are A. If there are as many as rows, they have been taken for N."""
    unnamed = columns.parts.get("N", columns.others)
    numbers = {j: int(match[1]) for j in unnamed if (match := re.fullmatch(r"[Aa]_?(\d{1,9})", table.headings[j]))}
    counts_up = sorted(numbers.values()) == list(range(1, len(numbers) + 1))
    if not (numbers and counts_up and "B" in columns.parts):
        return
    if "N" not in columns.parts:
        columns.parts["A"] = sorted(numbers, key=numbers.__getitem__)
        columns.parts["b"] = columns.parts.pop("B")
        columns.others = [j for j in unnamed if j not in numbers]
    elif table.headings[columns.parts["B"][0]] == "b":
        account.warn(
            "The columns A1, A2, … were read as N, and b as B; head them N1, N2, … to be sure. "
            "For least squares with a square A, put A, b and gamma above their numbers, one block under another."
        )


def _in_order(table: Table, columns: _Columns, account: Account) -> Table:
    """The rows in the order of N's columns: a table that was sorted says so in its index, or in its labels."""
    headings = [table.headings[j] for j in columns.parts.get("N", [])]
    sides = [j for j in (columns.index, *columns.parts.get("labels", [])) if j is not None and any(table.names(j))]
    if not sides:
        return table
    side = max(sides, key=lambda j: len(set(headings).intersection(table.names(j))))
    names = table.names(side)
    are_the_headings = sorted(names) == sorted(headings)
    headings_are_names = bool(headings) and all(name and part_in_heading(name) != "N" for name in headings)
    if side == columns.index and _counts(names) and not are_the_headings:
        order = sorted(range(len(names)), key=lambda i: int(names[i]))
    elif are_the_headings or headings_are_names:
        order = _order_by_names(headings, names, account)
    else:
        return table
    if order != sorted(order):
        account.note(f"The rows were put in the order of N's columns, by {table.across(side)}. X has that order too.")
    return table.only_rows(order)


def _counts(names: list[str]) -> bool:
    """Whether they are the whole numbers from 0 or from 1, in any order."""
    return any(set(names) == {str(first + i) for i in range(len(names))} for first in (0, 1))


def _order_by_names(headings: list[str], names: list[str], account: Account) -> list[int]:
    """The row for each of N's columns. Only the names that are out of place are matched, and so reported."""
    order = list(range(len(names)))
    misplaced = [i for i in order if names[i] != headings[i]]
    across = tuple(headings[i] for i in misplaced)
    down = tuple(names[i] for i in misplaced)
    matches = matching(across, down, ("N's columns", "N's rows"), "N", account.warnings, in_a_file=True)
    for i, match in zip(misplaced, matches or (), strict=False):
        order[i] = misplaced[match]
    return order


def _use_index(table: Table, columns: _Columns) -> None:
    """An index that does more than count gives the labels. If they are given too, it may be left over."""
    if columns.index is None:
        return
    names = table.names(columns.index)
    headings = [table.headings[j] for j in columns.parts.get("N", [])]
    if not any(names) or _counts(names):
        return
    if "labels" not in columns.parts:
        columns.parts["labels"] = [columns.index]
    elif sorted(names) != sorted(headings):
        columns.others.append(columns.index)


def _cells_of_parts(table: Table, columns: _Columns, account: Account, *, has_vectors: bool) -> dict[str, Rows]:
    may_be_short = ["gamma"] if has_vectors else []
    if "A" in columns.parts:
        may_be_short = ["A", "b", "gamma"]
    parts: dict[str, Rows] = {}
    for part, own in columns.parts.items():
        cells = list(table.bare_cells(own))
        while part in may_be_short and len(cells) > 1 and all(map(is_blank, cells[-1])):
            cells.pop()
        if part == "c":  # it may stand once, or in every row
            cells = [[cell] for cell in dict.fromkeys(filled_cells(table.column(own[0])))]
        if part in ("fixed", "forbidden"):
            cells = _constraints(table.headings[own[0]], cells, account)
        if cells:
            parts[part] = cells
    return parts


def _constraints(heading: str, cells: Rows, account: Account) -> list[Sequence[Cell]]:
    """From values beside their positions to rows of a position and a value."""
    pairs: list[Sequence[Cell]] = [[float(i), cell] for i, row in enumerate(cells, 1) for cell in filled_cells(row)]
    if pairs and "value" not in heading.casefold() and {label_from(cell) for _, cell in pairs} <= {"0", "1"}:
        account.warn(
            f"The column {quoted(heading)} was read as values of γ, not as yes or no. "
            f"If that is right, head it {quoted(heading + ' value')}."
        )
    return pairs


def _with_place(error: InputError, table: Table, columns: _Columns) -> InputError:
    """An error in one entry of a part, with the place of that entry in the file."""
    own = columns.parts.get(str(error.argument))
    if not own or not error.entry or error.entry[0] >= len(table.rows) or error.argument in ("fixed", "forbidden"):
        return error
    j = own[error.entry[1]] if len(error.entry) > 1 else own[0]
    where = f"In the file, that is {table.line(error.entry[0])}, {table.across(j)}."
    return InputError(f"{error} {where}", error.argument, error.entry)
