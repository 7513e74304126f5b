"""A problem as one table: a row for each position, under headings such as N1, N2, …, B, gamma."""

import re
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from permqp.formats.names import is_index_heading, label_from, numbered_part, part_in_heading, part_named
from permqp.formats.numbers import Cell, Rows, filled_cells, is_blank, is_number, is_value
from permqp.formats.problems.assemble import pair_in_order
from permqp.formats.problems.named import Named, assemble_named, is_quadratic
from permqp.formats.questions import Account, Piece, listed
from permqp.formats.tables.layout import read_table
from permqp.formats.tables.table import Sheet, Table, has_value
from permqp.formats.tables.totals import ends_in_total, is_summary, is_total, total_columns
from permqp.problem import Problem
from permqp.problem.errors import InputError, Question
from permqp.problem.labels import UnmatchedNames, counts_up, matching
from permqp.problem.notation import counted, quoted

# The columns of each part, in their true order; under "index", the one that names or counts the rows.
_Columns = dict[str, list[int]]
_MOST_ROWS_ABOVE = 200


def heading_line(rows: Rows, account: Account) -> int | None:
    """The first line that names γ or N's columns beside something else, or names the rows below it."""
    firsts = [next((cell for cell in row if not is_blank(cell)), "") for row in rows]
    has_block_of_gamma = "gamma" in (part_named(first) for first in firsts if not is_number(first))
    for line, row in enumerate(rows[:_MOST_ROWS_ABOVE], 1):
        has_words = re.search(r"[^-+.,\deE\s]", "".join(map(str, row[1:])))
        if not has_words or len(filled_cells(row)) < 2:
            continue
        parts = [part for cell in row if (part := part_in_heading(account.renamed(cell)))]
        side = set(firsts[line:]) - {""}
        # With γ in a block further down, "N, a, b, c" heads the block of N, and not a table.
        heads_N = ("N" in parts and len(parts) > 1) or (len(side) > 1 and side <= set(row))
        is_block_of_gamma = parts == ["gamma"] and part_named(firsts[line - 1]) and has_value(row)
        if ("gamma" in parts and not is_block_of_gamma) or (heads_N and not has_block_of_gamma):
            return line
    return None


def read_headed_table(sheet: Sheet, top: int, account: Account) -> Problem:
    """The problem under the headings in line ``top``."""
    sheet, named = _without_settings(sheet, top)
    columns_of_N = sum(part_in_heading(heading) == "N" for heading in sheet.rows[top - 1])
    table = read_table(sheet, account, top=top, height=columns_of_N)
    wordy = [table.row_piece(i) for i, row in enumerate(table.rows) if not has_value(row)]
    table = table.only_rows([i for i, row in enumerate(table.rows) if has_value(row)])
    if not table.rows:
        raise InputError(f"There are no rows of numbers under the headings in row {top}.")
    table = table.without(table.ignored(account))
    table, columns = _columns_above_totals(table, account)
    # Only a square N shows that no position is among them.
    account.leave_out(replace(piece, harmless=piece.harmless and "N" in columns) for piece in wordy)
    table = _in_order(table, columns, account)
    _use_index(table, columns)

    used = {j for own in columns.values() for j in own}
    used.update(total_columns(table, columns.get("N", []), account))
    unused = [j for j in range(table.width) if j not in used and not table.is_blank(j)]
    named += [Named(table.piece(j), lambda _: None) for j in unused]
    has_vectors = _has_vectors(table, columns, account)
    for part, own in columns.items():
        if part != "index" and not (part in ("c", "maximize") and table.is_blank(own[0])):
            piece = Piece(part, table.across(own[0]), table.spot(None, own[0]))
            named.append(Named(piece, partial(_cells, table, columns, has_vectors, account)))
    try:
        return assemble_named(named, account, vectors=has_vectors, trusts_points=sheet.separator == ",")
    except InputError as error:
        _add_place(error, table, columns)
        raise


def _without_settings(sheet: Sheet, top: int) -> tuple[Sheet, list[Named]]:
    """A word and a value, such as "c, 5", may stand anywhere. Their rows are emptied."""
    named = []
    rows = list(sheet.rows)
    is_wide = len(rows[top - 1]) > 3
    for line, row in enumerate(rows, 1):
        filled = filled_cells(row) if len(row) < 200 or not all(row[:3]) else row
        if len(filled) != 2 or line == top or is_value(filled[0]) or is_summary(filled[0]):
            continue
        if part_named(filled[0]) in ("c", "maximize") or ((is_wide or line < top) and is_value(filled[1])):
            named.append(Named(sheet.piece(line, row), partial(_one_cell, filled[1])))
            rows[line - 1] = []
    return replace(sheet, rows=rows), named


def _one_cell(cell: Cell, part: str) -> Rows | None:
    return None if part == "labels" else [[cell]]


def _columns_above_totals(table: Table, account: Account) -> tuple[Table, _Columns]:
    """If N has one row too many, the last may hold totals that have no label."""
    summed = [j for j, cell in enumerate(table.rows[-1]) if is_number(cell) and (j or not table.begins_with_names)]
    if ends_in_total(table, summed):
        with suppress(InputError):
            above = table.only_rows(range(len(table.rows) - 1))
            columns = _columns(above, account)
            if set(summed).issuperset(columns.get("N", [None])):
                account.note(f"The totals in {table.line(-1)} add up, and were left out.")
                return above, columns
    return table, _columns(table, account)


def _columns(table: Table, account: Account) -> _Columns:
    columns: _Columns = defaultdict(list)
    numbered: dict[str, list[tuple[int, int]]] = defaultdict(list)
    headings = list(map(account.renamed, table.top or ()))
    has_numbered_N = any(numbered_part(name) and part_in_heading(name) == "N" for name in headings)
    row_names = set(table.names(0))
    is_named_like_rows = not has_numbered_N and row_names <= set(headings)  # then b and c are columns of N
    for j, name in enumerate(headings):
        part = "N" if is_named_like_rows and name in row_names and j else part_named(name)
        may_be_index = part == "N" or is_index_heading(name) or (j == 0 and table.begins_with_names)
        if (one_of_several := numbered_part(name)) and part is None:
            numbered[one_of_several[0]].append((one_of_several[1], j))
        elif part and not (part == "N" and has_numbered_N):
            if part in columns and part not in ("N", "forbidden"):
                first = table.across(columns[part][0]).capitalize()
                raise InputError(f"{first} and {table.across(j)} are both headed {part}.", part)
            columns[part].append(j)
        elif not name and j - 1 in columns.get("N", []):  # one heading merged over N's columns
            columns["N"].append(j)
        elif "index" not in columns and may_be_index and (name or not (columns or numbered)):
            columns["index"].append(j)
    for part, pairs in numbered.items():
        numbers, order = zip(*sorted(pairs), strict=True)
        if part in columns or list(numbers) not in (list(range(first, first + len(pairs))) for first in (0, 1)):
            raise InputError(f"The headings of {part} must count 1, 2, 3, … with none missing or repeated.", part)
        columns[part] = list(order)
    _find_matrix(table, columns, account)
    return dict(columns)


def _find_matrix(table: Table, columns: _Columns, account: Account) -> None:
    """A1, A2, … beside b are least squares. With no heading of its own, N is the other columns, if they are square."""
    height = len(table.rows)
    if "A" in columns and "N" not in columns:
        if "B" in columns and (len(columns["A"]) != height or not is_quadratic(account)):
            columns["b"] = columns.pop("B")
            return
        columns["N"] = columns["A"]
    columns.pop("A", None)
    used = {j for own in columns.values() for j in own}
    others = [j for j in range(table.width) if j not in used and table.is_numeric(j)]
    others = [j for j in others if not is_total(table.headings[j])]
    if "N" not in columns and len(others) == height:
        names = tuple(table.headings[j] for j in others)
        if not counts_up(names) and not columns.keys() & {"index", "labels"}:
            doubt = f"No column is headed N1, N2, …. Are {listed(map(quoted, names))} the columns of N?"
            account.ask("names", doubt, {"order": "They are N, in this order"}, *(table.spot(None, j) for j in others))
        columns["N"] = others
    if len(columns.get("N", table.rows)) != height:
        shape = f"{counted(len(columns['N']), 'column')} but {counted(height, 'row')}"
        span = f"rows {table.lines[0]} to {table.lines[-1]} of the file"
        raise InputError(f"N has {shape} ({span}). It must be square.", "N")


def _in_order(table: Table, columns: _Columns, account: Account) -> Table:
    """The rows in the order of N's columns: a table that was sorted says so in its index, or in its labels."""
    headings = tuple(table.headings[j] for j in columns.get("N", []))
    sides = [j for part in ("index", "labels") for j in columns.get(part, []) if any(table.names(j))]
    if not sides:
        return table
    side = max(sides, key=lambda j: len(set(headings).intersection(table.names(j))))
    names = tuple(table.names(side))
    order = list(range(len(names)))
    if [side] == columns.get("index") and _counts(names) and sorted(names) != sorted(headings):
        order.sort(key=lambda i: int(names[i]))
    elif headings and all(table.top and table.top[j] and part_in_heading(table.top[j]) != "N" for j in columns["N"]):
        try:
            order = matching(headings, names, ("N's columns", "N's rows"), "N") or order
        except UnmatchedNames as error:
            pair_in_order(error, account)
    if order != sorted(order):
        account.note(f"The rows were put in the order of N's columns, by {table.across(side)}. X has that order too.")
    return table.only_rows(order)


def _counts(names: Sequence[str]) -> bool:
    """Whether they are the whole numbers from 0 or from 1, in any order."""
    return any(set(names) == {str(first + i) for i in range(len(names))} for first in (0, 1))


def _use_index(table: Table, columns: _Columns) -> None:
    """An index that does more than count gives the labels. If they are given too, it may be left over."""
    for j in columns.get("index", []):
        names = table.names(j)
        if any(names) and not _counts(names):
            headings = [table.headings[k] for k in columns.get("N", [])]
            is_used = "labels" not in columns or sorted(names) == sorted(headings)
            columns.setdefault("labels", [j])
            columns["index"] = [j] if is_used else []


def _has_vectors(table: Table, columns: _Columns, account: Account) -> bool:
    own = columns.get("gamma", [])
    if len(own) > 1 and sum(map(has_value, table.cells(own))) == 1:
        choices = {"no": "They are numbers to put in order", "yes": "They are one vector, which has one ordering"}
        doubt = "Only one row is filled under gamma1, gamma2, …, which head the components of vectors."
        return account.ask("vectors", doubt, choices, *(table.spot(0, j) for j in own)) == "yes"
    return any(numbered_part(table.headings[j]) for j in own)


def _cells(table: Table, columns: _Columns, has_vectors: bool, account: Account, part: str) -> Any:
    own = columns[part]
    cells = table.cells(own)
    if part == "labels":
        positions = len(_cells(table, columns, has_vectors, account, "gamma")) if "gamma" in columns else None
        return [label_from(row[0]) for row in cells[: positions if has_vectors or "A" in columns else None]]
    if part == "c":  # it may stand once, or in every row
        return [[cell] for cell in dict.fromkeys(filled_cells(table.column(own[0])))]
    if part in ("fixed", "forbidden"):
        pairs: list[list[Cell]] = [[float(i), cell] for i, row in enumerate(cells, 1) for cell in filled_cells(row)]
        heading = table.headings[own[0]]
        if pairs and "value" not in heading.casefold() and {label_from(cell) for _, cell in pairs} <= {"0", "1"}:
            doubt = f"The column {quoted(heading)} is read as values of γ, but may mean yes and no."
            account.confirm(table.piece(own[0]), doubt, "They are values of γ")
        return pairs
    may_be_short = "A" in columns or (part == "gamma" and (has_vectors or len(own) > 1))
    while may_be_short and len(cells) > 1 and all(map(is_blank, cells[-1])):
        cells.pop()
    return cells


def _add_place(error: InputError, table: Table, columns: _Columns) -> None:
    """To an error in one entry of a part, add the place of that entry in the file."""
    own = columns.get(str(error.argument))
    if own and error.entry and error.entry[0] < len(table.rows) and error.argument not in ("fixed", "forbidden"):
        i = error.entry[0]
        j = own[error.entry[1]] if len(error.entry) > 1 else own[0]
        error.args = (f"{error} In the file, that is {table.line(i)}, {table.across(j)}.",)
        if isinstance(error, Question):
            error.doubtful = (table.spot(i, j),)
