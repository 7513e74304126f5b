"""Numbers with no names: a square N, its entries listed as ``i j value``, or QAPLIB's matrices."""

import re
from typing import Any

import numpy as np

from permqp.formats.limits import check_extent
from permqp.formats.notations.named_array import NamedArray
from permqp.formats.numbers import Marks, Rows, cell_text
from permqp.formats.problems import qaplib
from permqp.formats.problems.assemble import missing_gamma
from permqp.formats.problems.named import Named, assemble_named, gamma_of, has_other_gamma
from permqp.formats.problems.parts import choices_of, numbers_of, with_other_half
from permqp.formats.questions import Account, Piece
from permqp.formats.tables.table import Sheet, Table, is_symmetric, listed_matrix
from permqp.problem import Problem, check_size
from permqp.problem.arrays import Floats
from permqp.problem.errors import InputError
from permqp.problem.notation import counted

_FIRST_LINE = re.compile(r"\s*[0-9]{1,9}(?:[^\S\n]+-?[0-9.]+){0,2}[^\S\n]*\n")
_LAYOUTS = {"matrix": "The rows of N", "entries": "Entries of N, as i j value", "qaplib": "QAPLIB's matrices"}


def is_plain_numbers(text: str) -> bool:
    """Nothing but numbers and spaces, under a line that could give a size or be an entry."""
    return bool(_FIRST_LINE.match(text)) and not re.search(r"[^-+0-9.eE\s]", text)


def read_plain_numbers(text: str, account: Account) -> Problem:
    """Such a text may have millions of lines, so it does not go through the reader of tables."""
    check_extent(cells=3 * text.count("\n"))
    all_rows: list[Any] = list(map(str.split, text.split("\n")))
    account.cells = all_rows
    lines = [line for line, row in enumerate(all_rows, 1) if row]
    first, *rest = rows = list(filter(None, all_rows))
    widths = set(map(len, rest))
    has_size = widths != {len(first)} or (first[1:] == [first[0], str(len(rest))] and len(rest) != 2)
    size = tuple(int(cell) for cell in first if cell.isdigit()) if has_size else ()
    table = None
    if len(widths) == 1:
        columns = list(range(1, len(rest[0]) + 1))
        table = Table(rows[has_size:], None, lines[has_size:], columns, Sheet(all_rows, ","), size=size)
    may_be_qaplib = has_size and len(first) < 3 and not has_other_gamma(account)
    if may_be_qaplib and _is_qaplib(int(first[0]), rest, table, account):
        return qaplib.read_qaplib(first, rest, account)
    if table is None:
        raise InputError("The lines are of unequal lengths, so they are neither the rows nor the entries of N.")
    return read_unnamed(table, account)


def _is_qaplib(n: int, rows: Rows, table: Table | None, account: Account) -> bool:
    """``table`` has the same rows, if they are of one length. What is nothing else is refused as QAPLIB."""
    lists_entries = table is not None and _entries(table, account) is not None
    if not qaplib.has_its_count(n, rows):
        return not lists_entries and not (table and table.width == len(rows))
    if "layout" not in account.given:
        is_row_by_row = qaplib.is_row_by_row(n, rows)
        if table and lists_entries and table.size[1:] == (len(rows),) and not is_row_by_row:
            return False
        if not lists_entries and (is_row_by_row or qaplib.is_wrapped(n, rows)):
            return True
    doubt = f"There are as many numbers as in a QAPLIB file with n = {n}, but their lines may mean something else."
    has_decimals = any("." in str(cell) for row in rows for cell in row)  # QAPLIB has none
    if has_decimals and not lists_entries and "layout" not in account.given:
        raise InputError(f"{doubt} Name the parts: N, B and gamma. If it is such a file, give --layout qaplib.")
    layouts = ("qaplib", "entries") if lists_entries else ("qaplib",)
    return account.ask("layout", doubt, {layout: _LAYOUTS[layout] for layout in layouts}) == "qaplib"


def read_unnamed(table: Table, account: Account) -> Problem:
    """The problem whose N is the table. Its γ must come from the answers."""
    table = table.without(table.ignored(account))
    has_names = table.begins_with_names and table.width == len(table.rows) + 1
    is_square = table.width - has_names == len(table.rows)
    entries = None if is_square and is_symmetric(table.rows) else _entries(table, account)
    if entries is None and not is_square:
        raise InputError(
            "No part of a problem is named in a way that can be read, and this is neither a square matrix nor a list "
            "of entries. Head the numbers to put in order gamma, and N's columns N1, N2, … or like its rows; "
            "or put N, B and gamma above their numbers; or write N = …, B = … and gamma = …."
        )
    if not has_other_gamma(account):
        account.note(f"The file {'is one square matrix,' if is_square else 'lists the entries of'} N.")
        raise missing_gamma(account)
    if entries is not None and is_square:
        doubt = "These three lines can be read in two ways. What are they?"
        is_square = account.ask("layout", doubt, {key: _LAYOUTS[key] for key in ("matrix", "entries")}) != "entries"
    N: NamedArray | Floats
    if entries is not None and not is_square:
        N = _from_entries(table, entries, account)
    else:
        side = tuple(table.names(0)) if has_names else None
        top = tuple(table.top[has_names:]) if table.top else None
        N = NamedArray(table.cells(range(has_names, table.width)), side, top)
    return assemble_named([Named(Piece("N"), lambda _: N)], account, trusts_points=table.sheet.separator == ",")


def _stated_order(table: Table, account: Account) -> int | None:
    gamma = gamma_of(account)
    if table.size or gamma is None:
        return table.size[0] if table.size else None
    return numbers_of("gamma", choices_of("gamma", gamma)[0], Marks(), Account()).size


def _entries(table: Table, account: Account) -> Floats | None:
    """Its rows, if each is two indices within the order of N, and a value."""
    first_indices = (cell for row in table.rows[:9] for cell in row[:2])
    if table.width != 3 or not all(cell_text(cell).isdigit() for cell in first_indices):
        return None
    entries = table.numbers(range(3), account)
    places = entries[:, :2]
    n = _stated_order(table, account)
    is_within = n is None or places.max() - min(places.min(), 1) < n
    return entries if is_within and places.min() >= 0 and not (places % 1).any() else None


def _from_entries(table: Table, entries: Floats, account: Account) -> Floats:
    places = entries[:, :2].astype(int)
    n = _stated_order(table, account)
    first = min(int(places.min()), 1)
    if first and n is not None and places.max() < n:
        doubt = f"No entry has the index 0 or {n}. Where do the indices begin?"
        first = int(account.ask("count_from", doubt, {"1": "At 1", "0": "At 0"}))
    n = n or int(places.max()) + 1 - first
    check_size(n, "The list of entries")
    N = listed_matrix(places - first, entries[:, 2], (n, n), account, lambda k: f"The entry in {table.line(k)}")
    is_listed = ~np.isnan(N)
    count = table.size[-1] if table.size[1:] else len(entries)
    has_every_pair = (is_listed | is_listed.T | np.eye(n, dtype=bool)).all()  # then it may be MDPLIB's K
    if count != len(entries) and not has_every_pair:
        raise InputError(f"The first line promises {counted(count, 'entry', 'entries')}, but {len(entries):,} follow.")
    account.note(f"N is {n}×{n}, from {counted(len(entries), 'entry', 'entries')} whose indices count from {first}.")
    return with_other_half(np.where(is_listed, N, 0), is_listed, account)
