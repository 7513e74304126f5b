"""Half a matrix: a staircase of rows, with or without the diagonal; and SciPy's condensed vector."""

import math

import numpy as np
from scipy.spatial.distance import squareform

from permqp.formats.names import simplified
from permqp.formats.numbers import counts_on, is_blank, is_missing, is_number, is_word, values_of
from permqp.formats.questions import Account
from permqp.formats.seriation.items import Items, numbered
from permqp.formats.tables.printed import is_staircase
from permqp.formats.tables.table import Table
from permqp.problem import check_size
from permqp.problem.arrays import Floats
from permqp.problem.errors import InputError
from permqp.problem.labels import counts_up


def items_of_condensed(table: Table) -> int | None:
    """The n whose n(n − 1)/2 pairs the table could list, in one row or one column."""
    length = len(table.rows) * table.width
    n = (1 + math.isqrt(1 + 8 * length)) // 2
    is_a_list = 1 in (len(table.rows), table.width) and not table.begins_with_names
    return n if is_a_list and n > 2 and n * (n - 1) // 2 == length else None


def read_condensed(table: Table, n: int, account: Account) -> Items:
    """The matrix that a flat list of all pairs gives, in SciPy's order."""
    check_size(n, "The list")
    account.note(f"The list holds the pairs of {n} items in SciPy's condensed order: 1–2, 1–3, …, 2–3, …")
    return Items(numbered(n), numbered(n), squareform(table.numbers(range(table.width), account).ravel(), checks=False))


def read_triangle(table: Table, account: Account) -> Items | None:
    """None unless the rows form a staircase, and any names fit it."""
    # Under a line that gives the size, even 1, 2, 3 are the names of the rows.
    has_side = table.begins_with_names or (table.size[:1] == (len(table.rows),) and counts_on(table.column(0)))
    side = table.names(0) if has_side else []
    remarks = [table.width - 1] if table.width > 2 and all(map(is_word, table.column(-1))) else []
    pieces = list(map(table.piece, remarks))
    table = table.without(remarks)
    present = _staircase(table, has_side)
    if present is None or len(set(side)) < len(side) or "" in side:
        return None
    counts = present.sum(axis=1).tolist()
    labels = _headed_items(table, side, is_lower=counts[0] < counts[-1])
    words = tuple(filter(None, table.top or ()))
    if labels is None and ((len(counts) < 3 and (has_side or table.top)) or (words and not counts_up(words))):
        return None
    account.leave_out(pieces)
    numbers = table.numbers(range(has_side, table.width), account, gaps=True)[present]
    if labels is None and side and counts[0] == 0 and not table.size and _has_diagonal(numbers, counts[1:], account):
        account.leave_out([table.row_piece(0)])  # a title, since the row with no numbers is no item
        del side[0], counts[0]
    labels = labels or side or numbered(len(counts) + (0 not in counts and not _has_diagonal(numbers, counts, account)))
    if table.size[:1] not in ((), (len(labels),)):
        raise InputError(f"The file promises a PHYLIP matrix of {table.size[0]} items, but {len(labels)} follow.")
    with_or_without = "with" if max(counts) == len(labels) else "without"
    account.note(f"The table is a triangle {with_or_without} its diagonal; the rest is its mirror image.")
    return Items(labels, labels, _mirrored(numbers, counts, len(labels)))


def _staircase(table: Table, has_side: bool) -> np.ndarray | None:
    """Which cells belong to the triangle. Its other half may hold nothing, or marks such as NA, or zeros."""
    if len(table.rows) < 2 or table.width - has_side < 2 or abs(len(table.rows) - table.width + has_side) > 1:
        return None
    rows = table.cells(range(has_side, table.width))
    is_shifted = has_side and table.top and table.names(0)[:-1] == table.top[2:]
    above = (cell for i, row in enumerate(rows) for cell in row[i + 1 :] if not is_blank(cell))
    if is_shifted and all(values_of([cell]) == [0] for cell in above):
        rows = [[*row[: i + 1], *[""] * (len(row) - i - 1)] for i, row in enumerate(rows)]
    for is_gap in (is_missing, is_blank):
        first, second = (sum(not is_gap(cell) for cell in row) for row in rows[:2])
        if abs(first - second) == 1:
            present = np.array([[not is_gap(cell) for cell in row] for row in rows])
            if is_staircase(present.sum(axis=1).tolist()):
                return present
    return None


def _headed_items(table: Table, side: list[str], *, is_lower: bool) -> list[str] | None:
    """All the items, if the headings fit the rows. Without a diagonal, the top and the side each lack one."""
    spellings = {simplified(name): name for name in side} | {name: name for name in side}
    top = [spellings.get(name) or spellings.get(simplified(name), name) for name in table.top or () if name]
    if not side:
        fits = len(top) - len(table.rows) in (0, 1) and not any(map(is_number, top))
        return top if fits and len(set(top)) == len(top) else None
    # The first heading may be a word in the corner, or the first item's name.
    for headings in (top[1:], top) if top[1:] == side else (top, top[1:]):
        first, second = (headings, side) if is_lower else (side, headings)
        for labels in (first, second, [*first[:1], *second]):
            is_covered = first in (labels, labels[:-1]) and second in (labels, labels[1:])
            if is_covered and len(set(labels)) == len(labels):
                return labels
    return None


def _has_diagonal(numbers: Floats, counts: list[int], account: Account) -> bool:
    """With no names to tell, a diagonal shows by being all 0; or all 1 or 100, and greatest."""
    full = np.nan_to_num(_mirrored(numbers, counts, len(counts)))
    diagonal = set(full.diagonal().tolist())
    is_greatest = bool((full.diagonal() >= full.max(axis=1)).all())
    is_open = is_greatest and account.given.get("kind") != "dissimilarity"
    if "diagonal" not in account.given and (
        diagonal == {0} or not is_open or (diagonal in ({1}, {100}) and np.ptp(full))
    ):
        return diagonal == {0} or is_open
    choices = {"with": f"It does, for {len(counts)} items", "without": f"It does not, for {len(counts) + 1} items"}
    return account.ask("diagonal", "Does the triangle include its diagonal?", choices) == "with"


def _mirrored(numbers: Floats, counts: list[int], n: int) -> Floats:
    """The matrix of n items whose triangle has these numbers, row by row."""
    check_size(n, "The table")
    gap = n - max(counts)
    if gap not in (0, 1):
        raise InputError(f"The triangle names {n} items, but its longest row has {max(counts)} numbers.")
    places = np.tril_indices(n, -gap) if counts[0] < counts[-1] else np.triu_indices(n, gap)
    full = np.full((n, n), np.nan)
    full[places] = numbers
    full[places[::-1]] = numbers
    return full
