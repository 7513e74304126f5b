"""Numbers with no names: a square N, its entries listed as ``i j value``, or QAPLIB's two matrices.

QAPLIB has n, perhaps the optimum, and then A and D. A third matrix, C, may follow.
"""

import re
from itertools import accumulate, chain
from typing import Any

import numpy as np

from permqp.errors import InputError
from permqp.formats.limits import check_extent
from permqp.formats.notations.frames import Frame
from permqp.formats.numbers import Cell, Marks, numbers_in, values_of
from permqp.formats.problems.assemble import missing_gamma
from permqp.formats.problems.named import Named, assemble_named, gamma_of
from permqp.formats.problems.parts import choices_of, is_mirrored, numbers_of
from permqp.formats.questions import Account, Piece
from permqp.formats.tables.entries import listed_matrix
from permqp.formats.tables.table import Sheet, Table, is_symmetric
from permqp.numeric.arrays import Floats
from permqp.problem import Problem, check_size
from permqp.problem.forms import smallest_form
from permqp.wording.notation import counted, quoted

_FIRST_LINE = re.compile(r"\s*[0-9]{1,9}(?:[^\S\n]+-?[0-9.]+){0,2}[^\S\n]*\n")
_ORDINALS = ("first", "second", "third")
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
    n = int(first[0])
    widths = set(map(len, rest))
    is_sized = widths != {len(first)} or (first[1:] == [first[0], str(len(rest))] and len(rest) != 2)
    size = tuple(int(cell) for cell in first if cell.isdigit()) if is_sized else ()
    width = max(widths, default=len(first))
    table = Table(rows[is_sized:], None, lines[is_sized:], list(range(1, width + 1)), Sheet(all_rows, ","), size=size)
    is_even = len(widths) == 1 or not is_sized
    if len(first) == 3 or not is_sized or account.given.keys() & {"gamma", "choose"}:
        if not is_even:
            raise InputError("The lines are of unequal lengths, so they are neither the rows nor the entries of N.")
        return read_unnamed(table, account)
    lists_entries = is_even and _entries(table, account) is not None
    ends = set(accumulate(map(len, rest)))
    total = max(ends, default=0)
    if not n or total not in (2 * n * n, 3 * n * n):
        if lists_entries or (is_even and len(rest) == width):
            return read_unnamed(table, account)
        check_size(n, "The first number")
        ending = f"it ends before {_place(total, n)}" if total < 2 * n * n else f"it has {total:,}"
        raise InputError(
            f"This looks like a QAPLIB file with n = {n}, which needs {2 * n * n:,} numbers after its first line, "
            f"or {3 * n * n:,} with a linear term, but {ending}. If it is not one, name its parts: N, B and gamma."
        )
    # Each row of QAPLIB's matrices begins a line; or the matrices are wrapped at one width.
    is_wrapped = {line for line, row in zip(sorted(ends), rest, strict=True) if len(row) != width} <= {
        n * n,
        2 * n * n,
        total,
    }
    is_laid_out = ends.issuperset(range(n, total, n))
    if lists_entries and size[1:] == (len(rest),) and not is_laid_out and "layout" not in account.given:
        return read_unnamed(table, account)
    if lists_entries or not (is_wrapped or is_laid_out):
        doubt = f"There are as many numbers as in a QAPLIB file with n = {n}, but their lines may mean something else."
        if "." in text and not lists_entries and "layout" not in account.given:
            raise InputError(f"{doubt} Name the parts: N, B and gamma. If it is such a file, give --layout qaplib.")
        choices = {layout: _LAYOUTS[layout] for layout in ("qaplib", "entries")[: 1 + lists_entries]}
        if account.ask("layout", doubt, choices, (lines[1], 0)) != "qaplib":
            return read_unnamed(table, account)
    return _read_qaplib(n, first[1:], list(chain.from_iterable(rest)), account)


def _read_qaplib(n: int, published: list[str], cells: list[Cell], account: Account) -> Problem:
    def placing(error: InputError, i: int, j: int) -> None:
        error.args = (f"In {_place(i * n + j, n)}: {error}",)

    rows = [cells[start : start + n] for start in range(0, len(cells), n)]
    A, D, *C = numbers_in(rows, Marks(), [], placing).reshape(-1, n, n)
    optimum = values_of(published) if published else [None]
    if optimum is None:
        raise InputError(f"Line 1: the stated optimum {quoted(published[0])} is not a number.")
    account.note(f"Read as a QAPLIB file{''.join(f', whose stated optimum is {value}' for value in published)}.")
    if C:
        account.note("Its third matrix is the linear term, Σ C[i, p(i)].")
    return smallest_form(A, D, C[0] if C else None, optimum[0], notes=account.notes)


def _place(index: int, n: int) -> str:
    matrix, within = divmod(index, n * n)
    row, column = divmod(within, n)
    return f"row {row + 1}, column {column + 1} of the {_ORDINALS[matrix]} matrix"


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
    if not account.given.keys() & {"gamma", "choose"}:
        account.note(f"The file {'is one square matrix,' if is_square else 'lists the entries of'} N.")
        raise missing_gamma(account)
    if entries is not None and is_square:
        choices = {layout: _LAYOUTS[layout] for layout in ("matrix", "entries")}
        is_square = (
            account.ask("layout", "These three lines can be read in two ways. What are they?", choices) != "entries"
        )
    top = tuple(table.top[has_names:]) if table.top else None
    N: Frame | Floats = Frame(
        table.cells(range(has_names, table.width)), tuple(table.names(0)) if has_names else None, top
    )
    if entries is not None and not is_square:
        N = _from_entries(table, entries, account)
    return assemble_named([Named(Piece("N"), lambda _: N)], account, trusts_points=table.sheet.separator == ",")


def _stated_order(table: Table, account: Account) -> int | None:
    gamma = gamma_of(account)
    if table.size or gamma is None:
        return table.size[0] if table.size else None
    return numbers_of("gamma", choices_of("gamma", gamma)[0], Marks(), Account()).size


def _entries(table: Table, account: Account) -> Floats | None:
    """Its rows, if each is two indices within the order of N, and a value."""
    if table.width != 3 or not all(
        str(cell).removesuffix(".0").strip().isdigit() for row in table.rows[:9] for cell in row[:2]
    ):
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
    if (
        count != len(entries) and (is_listed | is_listed.T | np.eye(n, dtype=bool)).sum() < n * n
    ):  # or else it is MDPLIB's K
        raise InputError(f"The first line promises {counted(count, 'entry', 'entries')}, but {len(entries):,} follow.")
    account.note(f"N is {n}×{n}, from {counted(len(entries), 'entry', 'entries')} whose indices count from {first}.")
    N = np.where(is_listed, N, 0)
    apart = is_listed & ~np.eye(n, dtype=bool)
    if apart.any() and not (apart & apart.T).any() and is_mirrored("N", account):
        return np.where(is_listed, N, N.T)
    return N
