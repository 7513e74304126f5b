"""Rows and columns that sum up the others. One that agrees with them is left out; any other is asked about."""

import math
import re
from collections.abc import Callable, Sequence
from decimal import Decimal

import numpy as np

from permqp.formats.names import label_from, simplified
from permqp.formats.numbers import Cell, bare_number, filled_cells, is_blank, is_missing, is_number, values_of
from permqp.formats.questions import Account, Piece
from permqp.formats.tables.table import Table, has_value
from permqp.problem.arrays import Floats
from permqp.problem.notation import quoted

# The figures that a label could stand for, from the numbers that it sums up.
_Statistic = Callable[[Floats], Sequence[float | np.floating]]

_TOTAL = re.compile(r"(?:grand|sub|row|col|column)?(?:totals?|sums?|summe|gesamt|итого|всего|σ)|all")
_STATISTICS: dict[str, _Statistic] = {
    r"total|summ?e?": lambda x: [math.fsum(x)],
    r"mean|average|avg|mittel\w*|среднее": lambda x: [x.mean()],
    r"median": lambda x: [np.median(x)],
    r"min(?:imum)?": lambda x: [x.min()],
    r"max(?:imum)?": lambda x: [x.max()],
    r"std?\.? ?dev\w*|std|sd|standard": lambda x: [x.std(), x.std() * np.sqrt(len(x) / max(len(x) - 1, 1))],
    r"range|spread": lambda x: [np.ptp(x)],
    r"count": lambda x: [len(x)],
    r"hub": lambda x: [],  # it stands under a list of blades but is none of them
}
_TOLERANCE = 1e-12  # relative to the numbers: room for the rounding of floats
_LARGEST = 1e100  # squares of larger numbers could overflow


def is_total(label: Cell) -> bool:
    """Whether the cell is a word such as “Total” or “Sum”, in one of a few languages."""
    return isinstance(label, str) and (label.strip() == "∑" or bool(_TOTAL.fullmatch(simplified(label))))


def is_summary(label: Cell) -> bool:
    """Whether the cell names a total, a mean or the like."""
    return _statistic(label) is not None


def without_summaries(table: Table, account: Account) -> Table:
    """Without its rows of totals, wherever they stand, and the means and the like at its foot."""
    summaries: list[int] = []
    for i in reversed(range(len(table.rows))):
        label = _label(table.rows[i])
        is_at_foot = i + len(summaries) == len(table.rows) - 1
        if (is_total(label) or (is_at_foot and is_summary(label))) and not _is_an_item(table, i, label, account):
            summaries.insert(0, i)
    data = sorted(set(range(len(table.rows))) - set(summaries))
    if not summaries or not data:
        return table
    last_total = -1
    for i in summaries:
        label = _label(table.rows[i])
        whole = [k for k in data if k < i] or data
        since_last_total = [k for k in whole if k > last_total]
        wrong = _first_wrong_column(table, i, label, whole, account)
        if label in ("Max", "Min") and not summaries[1:] and wrong is None:
            account.confirm(table.row_piece(i), f"{quoted(label)} may be a name. Is it?", "It is a row like the others")
            data.append(i)
        elif wrong is None or _first_wrong_column(table, i, label, since_last_total, account) is None:
            account.leave_out([Piece(label, harmless=True)])
            last_total = i if is_total(label) else last_total
        else:
            doubt = f"{table.place(i, wrong)}: the row {quoted(label)} does not sum up those above. Is it data?"
            account.confirm(table.row_piece(i), doubt, "It is a row like the others")
            data.append(i)
    return table.only_rows(sorted(data))


def ends_in_total(table: Table, columns: Sequence[int]) -> bool:
    """Whether the last row is exactly the sum of the others in these columns, whatever it is called."""
    if len(table.rows) < 3 or not columns:
        return False
    *above, last = table.rows
    return all(_agrees("total", [row[j] for row in above], last[j], None, rounded=False) for j in columns)


def first_wrong_row(table: Table, j: int, columns: Sequence[int], account: Account, *, rounded: bool) -> int | None:
    """The first row in which column j is not the sum of these columns."""
    answer = account.given.get("decimal")
    agree = (_agrees("total", [row[k] for k in columns], row[j], answer, rounded=rounded) for row in table.rows)
    return next((i for i, agrees in enumerate(agree) if not agrees), None)


def total_columns(table: Table, columns: Sequence[int], account: Account) -> list[int]:
    """The columns that are headed as totals, and hold the sums of ``columns``."""
    headed = [j for j in range(table.width) if is_total(table.headings[j]) and table.is_numeric(j)]
    totals = [j for j in headed if not account.is_named("keep", table.piece(j))]
    for j in totals:
        wrong = first_wrong_row(table, j, [k for k in columns if k not in totals], account, rounded=True)
        if wrong is not None:
            doubt = f"{table.place(wrong, j)}: this is not the total of its row. Is the column data?"
            account.confirm(table.piece(j), doubt, "It is a column like the others")
        account.leave_out([Piece(table.headings[j], harmless=True)])
    return totals


def rounds_to(value: float, stated: float) -> bool:
    """Whether the two agree to the last decimal that ``stated`` shows."""
    shortest = Decimal(repr(float(stated))).normalize()
    decimals = max(0, -int(shortest.as_tuple().exponent))
    return abs(value - stated) <= 0.5 * 10.0**-decimals + _TOLERANCE * abs(stated)


def _label(row: Sequence[Cell]) -> str:
    """A row goes by its first cell, but the word for a total may also stand after its numbers."""
    first = next((cell for cell in row if not is_blank(cell)), "")
    last = next((cell for cell in reversed(row) if not is_blank(cell)), "")
    if not is_number(first):
        return label_from(first)
    return "" if is_number(last) or not is_total(last) else label_from(last)


def _statistic(label: Cell) -> _Statistic | None:
    if not str(label)[:1].isalpha() and label != "∑":  # most are numbers, and this is quicker
        return None
    words = "total" if is_total(label) else str(label)
    for name, statistic in _STATISTICS.items():
        if re.match(rf"(?:{name})\b", words, re.IGNORECASE):
            return statistic
    return None


def _is_an_item(table: Table, i: int, label: str, account: Account) -> bool:
    """Max may be a person: if a column has that name too, or the row pairs him with another, or he ends a matrix."""
    row = table.rows[i]
    if account.is_named("keep", table.row_piece(i)):
        return True
    if is_total(label):
        return False
    words = [cell for cell in filled_cells(row) if not has_value([cell]) and not is_missing(cell)]
    ends_a_matrix = 2 < len(table.rows) == table.width - 1 and not table.top
    return label in table.headings or len(words) > 1 or ends_a_matrix or not has_value(row)


def _first_wrong_column(table: Table, i: int, label: str, summed: Sequence[int], account: Account) -> int | None:
    """The first column in which row i is not what its label says of the rows ``summed``."""
    rows = [table.rows[k] for k in summed]
    stated = table.rows[i]
    is_pushed_along_by_label = is_number(stated[-1]) and all(is_number(r[0]) and is_blank(r[-1]) for r in rows)
    if is_pushed_along_by_label and not is_number(stated[0]):
        stated = stated[1:]
    answer = account.given.get("decimal")
    for j, figure in enumerate(stated):
        if has_value([figure]) and not _agrees(label, [row[j] for row in rows], figure, answer, rounded=True):
            return j
    return None


def _agrees(label: str, cells: Sequence[Cell], stated: Cell, answer: str | None, *, rounded: bool) -> bool:
    """With ``rounded``, the stated figure need be right only to the digits that it shows."""
    bare = [bare_number(cell) for cell in (*cells, stated) if not is_missing(cell)]
    if is_missing(stated):
        return False
    statistic = _statistic(label)
    for mark in [answer] if answer else ["point", "comma"]:  # the question about 1,250 comes later
        values = values_of(bare, mark)
        if values is None or statistic is None or max(map(abs, values)) > _LARGEST:
            return False
        *terms, figure = values
        for value in map(float, statistic(np.array(terms)) if terms else [0]):
            if abs(value - figure) <= _TOLERANCE * max(map(abs, values)) or (rounded and rounds_to(value, figure)):
                return True
    return False
