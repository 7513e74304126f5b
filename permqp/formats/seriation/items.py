"""A table with a row for each item: which column names the items, and which hold their numbers."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from permqp.formats.names import label_from, simplified
from permqp.formats.numbers import is_blank, is_index, split_unit
from permqp.formats.questions import Account
from permqp.formats.tables.table import Table, is_symmetric
from permqp.formats.tables.totals import ends_in_total, first_wrong_row, total_columns
from permqp.problem import check_size
from permqp.problem.arrays import Floats
from permqp.problem.errors import InputError, Spot
from permqp.problem.notation import quoted


@dataclass(frozen=True, eq=False)
class Items:
    """A row of ``values`` for each item, with NaN for a gap.

    If the file too has a row for each, ``source`` is its table, in which the numbers and the names have these columns.
    """

    labels: list[str]
    headings: list[str]
    values: Floats
    source: Table | None = None
    columns: tuple[int, ...] = ()
    names_column: int | None = None

    def place(self, i: int, k: int) -> str:
        """Where ``values[i, k]`` stands in the file."""
        if self.source:
            return self.source.place(i, self.columns[k])
        return f"The pair {quoted(self.labels[i])}, {quoted(self.headings[k])}"

    def spots(self, wrong: np.ndarray) -> list[Spot]:
        """Of the first few cells that are marked."""
        return [self.source.spot(i, self.columns[k]) for i, k in np.argwhere(wrong)[:8]] if self.source else []

    def refuse(self, wrong: np.ndarray, cause: str) -> None:
        """If any cell is marked."""
        if wrong.any():
            raise InputError(f"{self.place(*np.argwhere(wrong)[0])}: {cause}.")

    def blanks(self) -> np.ndarray:
        """The gaps that are empty cells, rather than marks such as NA."""
        blank = np.isnan(self.values)
        if self.source:
            for i, k in np.argwhere(blank).tolist():
                blank[i, k] = is_blank(self.source.rows[i][self.columns[k]])
        return blank


def numbered(n: int) -> list[str]:
    """Labels for items that have none: 1 to n."""
    return [str(i + 1) for i in range(n)]


def read_items(table: Table, account: Account) -> Items:
    """Columns that hold none of the items' numbers are accounted for. Those of a matrix are put in the rows' order."""
    check_size(len(table.rows), "The table")
    j = _names_column(table, account)
    labels = numbered(len(table.rows)) if j is None else table.names(j)
    others = [k for k in range(table.width) if k != j]
    names = set(() if j is None else labels)  # a column that is named as a row counts, so that its words get an error
    columns = [k for k in others if table.headings[k] in names or _holds_numbers(table, k)]
    account.leave_out(table.piece(k) for k in sorted(set(others) - set(columns)) if not table.is_blank(k))
    totals = total_columns(table, columns, account)
    columns = [k for k in columns if k not in totals]
    if not columns:
        raise InputError("No column of bare numbers was found. For marks such as yes, no or x, write 1 and 0.")
    headings = [table.headings[k] for k in columns]
    places = {simplified(heading): k for k, heading in zip(columns, headings, strict=True)}
    wanted = [] if j is None else list(map(simplified, labels))
    if len(columns) == len(places) == len(wanted) and places.keys() == set(wanted):
        columns = [places[name] for name in wanted]
        headings = labels
    elif wanted[1:] and list(places)[1:] == wanted[:-1]:
        raise InputError(
            "The rows and columns name different items, as in a triangle with no diagonal, but the numbers do not "
            "form a triangle. Add the diagonal."
        )
    times = Counter(labels)
    labels = [label if times[label] == 1 else f"{label} ({table.line(i)})".strip() for i, label in enumerate(labels)]
    return Items(labels, headings, table.numbers(columns, account, gaps=True), table, tuple(columns), j)


def check_margins(items: Items, table: Table, account: Account) -> None:
    """Totals may show only by adding up, whatever they are called."""
    if min(items.values.shape) < 3 or np.isin(np.nan_to_num(items.values), (0, 1)).all():
        return
    *terms, last = items.columns
    if len(table.rows) > 3 and ends_in_total(table, items.columns):
        doubt = f"{table.line(-1).capitalize()} is the sum of the rows above. Is it an item?"
        account.confirm(table.row_piece(-1), doubt, "It is an item")
    if first_wrong_row(table, last, terms, account, rounded=False) is None:
        doubt = f"{table.called(last, first=True)} is the sum of the other columns. Is it data?"
        account.confirm(table.piece(last), doubt, "It is a column like the others")


def _holds_numbers(table: Table, j: int) -> bool:
    return table.is_numeric(j) and not split_unit(str(table.rows[-1][j]).removesuffix("%"))


def _names_column(table: Table, account: Account) -> int | None:
    """Numbers are names if they count the rows, or stand beside zeros and ones, or beside a symmetric square."""
    if "labels" in account.given:
        return table.find(account.given["labels"])
    if table.begins_with_names:
        return 0
    if words := [j for j in range(1, table.width) if not table.is_numeric(j) and len(set(table.column(j))) > 1]:
        return words[0]
    first = table.names(0)
    if table.width < 2 or len(set(first)) < max(3, len(first)) or table.sheet.is_headings is False:
        return None
    beside = table.cells(range(1, table.width))
    is_beside_flags = table.width > 2 and all(label_from(cell) in ("0", "1", "") for row in beside for cell in row)
    counts_the_rows = is_index(first) and len(first) != table.width
    return 0 if counts_the_rows or is_beside_flags or is_symmetric(beside) else None
