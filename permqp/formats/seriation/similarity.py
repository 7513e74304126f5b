"""From a file to the similarities between its items: find the table's form, settle what it holds, and measure."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from permqp.formats.containers.data import open_data
from permqp.formats.names import label_from
from permqp.formats.numbers import Cell
from permqp.formats.options import FOR_ITEMS
from permqp.formats.questions import Account, answered, listed
from permqp.formats.seriation.items import Items, check_margins, read_items
from permqp.formats.seriation.measures import measured, whole_matrix
from permqp.formats.seriation.pairs import Pairs, as_pairs, crossed, heads_pairs, pair_matrix
from permqp.formats.seriation.triangles import items_of_condensed, read_condensed, read_triangle
from permqp.formats.tables.layout import read_table
from permqp.formats.tables.table import MOST_TITLES, Table, length_of
from permqp.problem.arrays import Floats
from permqp.problem.errors import InputError
from permqp.problem.labels import are_real_names
from permqp.problem.notation import counted

# In these, a column is a property of the items; in the others, it is an item itself.
ROW_KINDS = ("features", "counts")
_MATRIX_KINDS = ("dissimilarity", "similarity")
_MEANINGS = {
    "dissimilarity": "Distances: a large number means unlike",
    "similarity": "Similarities: a large number means alike",
    "edges": "Edges of a graph: linked items belong together",
    "counts": "Counts or shares: compare each row's proportions",
    "features": "Features, such as measurements: each column on its own scale",
}
_LEAST_INFINITY = 999  # tables of distances may have such a number all along their diagonal
_TRUTH: dict[Cell, Cell] = {"True": "1", "TRUE": "1", "true": "1", "False": "0", "FALSE": "0", "false": "0"}


@dataclass(frozen=True, eq=False)
class Similarities:
    """``values`` are the table's numbers under their ``headings``, with NaN for gaps.

    ``words`` are its other columns, with their headings in the first row.
    """

    kind: str
    labels: list[str]
    headings: list[str]
    values: Floats
    words: list[list[str]]
    S: Floats
    notes: tuple[str, ...]

    def reordered(self, order: list[int]) -> list[list[object]]:
        """The table in a new order of rows, and of columns too if it is a matrix. Text columns are kept."""
        picked = range(len(self.headings)) if self.kind in ROW_KINDS else order
        rows: list[list[object]] = [[*self.words[0], *(self.headings[k] for k in picked)]]
        for i in order:
            rows.append([*self.words[i + 1], *(None if np.isnan(v) else v for v in self.values[i, picked].tolist())])
        return rows


def read_similarities(data: bytes, kind: str | None = None, **answers: Any) -> Similarities:
    """The first note says what the table was read as, and what S is."""
    return answered(partial(_similarities, data), {"kind": kind, **answers}, FOR_ITEMS)


def item_table(data: bytes, account: Account) -> Table:
    """With all its columns."""
    sheet = open_data(data, account, heads_pairs, is_wide=account.given.get("kind") in ("edges", "counts"))
    return read_table(sheet, account, heads_pairs, years=True)


def _similarities(data: bytes, account: Account) -> Similarities:
    whole = item_table(data, account)
    table = whole.without(whole.ignored(account))
    if any(cell in _TRUTH for row in table.rows[:MOST_TITLES] for cell in row):
        table = replace(table, rows=[[_TRUTH.get(cell, cell) for cell in row] for row in table.rows])
    kind, items = _kind_and_items(table, account)
    S, meaning = measured(items, kind, account)
    account.settle()

    words = [[name] for name in ("", *items.labels)]
    if items.names_column is not None:
        rest = whole.without(whole.columns.index(table.columns[j]) for j in items.columns)
        words = [rest.top or [""] * rest.width, *(list(map(label_from, row)) for row in rest.rows)]
    values = items.values
    if kind not in ROW_KINDS:
        values = S if kind == "edges" else np.where(np.isnan(values), values.T, values)
    notes = (f"Read as {meaning}.", *account.notes)
    return Similarities(kind, items.labels, items.headings, values, words, S, notes)


def _asked(kinds: Iterable[str], shape: str, account: Account) -> str:
    return account.ask("kind", f"The file holds {shape}. What do they mean?", {kind: _MEANINGS[kind] for kind in kinds})


def _kind_and_items(table: Table, account: Account) -> tuple[str, Items]:
    kind = account.given.get("kind")
    if kind not in ROW_KINDS and (triangle := read_triangle(table, account)):
        return kind or _settled(triangle) or _asked(_MATRIX_KINDS, "a triangle of numbers", account), triangle
    if table.sheet.separator == " " and len({length_of(row) for row in table.rows}) > 1:
        short = min(range(len(table.rows)), key=lambda i: length_of(table.rows[i]))
        raise InputError(
            f"{table.line(short).capitalize()} is shorter than others, and spaces do not show which cells are missing. "
            "Fill them with NA; or, for a graph, list one edge in each row."
        )
    if (n := items_of_condensed(table)) and kind != "features":
        kinds = (*_MATRIX_KINDS, "features") if table.width == 1 else _MATRIX_KINDS
        kind = _asked(kinds, f"{len(table.rows) * table.width} numbers, as many as {n} items have pairs", account)
        return kind, read_condensed(table, n, account)
    if (pairs := as_pairs(table)) and (found := _of_pairs(pairs, account)):
        return found
    return _of_rows(read_items(table, account), table, account)


def _of_rows(items: Items, table: Table, account: Account) -> tuple[str, Items]:
    height, width = items.values.shape
    first = items.values[:, 0]
    has_whole_first = items.columns[1:] and items.columns[0] == 0 and 2 < height == len(set(first[first % 1 == 0]))
    may_be_named = bool(has_whole_first and items.names_column is None and table.sheet.is_headings is not False)
    kinds = [*(_MATRIX_KINDS if width - height in (0, may_be_named) else ()), *reversed(ROW_KINDS)]
    if (items.values < 0).any():
        kinds = [kind for kind in kinds if kind in ("similarity", "features")]
    if "counts" in kinds and not np.nansum(items.values, axis=1).all():
        kinds.remove("counts")
    if table.sheet.is_sparse and height == width:  # what it does not list is no distance of 0
        kinds = ["edges", *(kind for kind in kinds if kind in ROW_KINDS)]
    columns = listed(map(table.called, items.columns))
    shape = f"{counted(height, 'row')} of {counted(width, 'number')}" + (f", under {columns}" if table.top else "")
    kind = account.given.get("kind") or _settled(items) or _asked(kinds, shape, account)
    if may_be_named and (kind in ROW_KINDS or width > height):
        doubt = f"{table.called(0, first=True)} has another whole number in each row. Are these the rows' names?"
        choices = {table.key(0): "They name the rows", "none": "They are data"}
        account.ask("labels", doubt, choices, table.spot(None, 0))
    if kind in ROW_KINDS:
        check_margins(items, table, account)
    names = "the rows' numbers" if items.names_column is None else table.called(items.names_column)
    if items.names_column is None and kind not in ROW_KINDS and _are_named_on_top(items):
        items = replace(items, labels=items.headings)
        names = "the headings"
    account.note(f"Names: {names}. Numbers: {columns}.")
    return kind, items


def _are_named_on_top(items: Items) -> bool:
    names = tuple(items.headings)
    is_headed = items.source and items.source.top and all(items.source.top[j] for j in items.columns)
    return bool(is_headed and are_real_names(names) and len(set(names)) == len(names))


def _of_pairs(pairs: Pairs, account: Account) -> tuple[str, Items] | None:
    """None if the rows themselves are the items."""
    table = pairs.table
    kinds = []
    if pairs.could_link:
        kinds = list(_MATRIX_KINDS) if pairs.numbers and pairs.is_complete else ["edges"]
    if not pairs.are_certain:
        kinds += reversed(ROW_KINDS)
    if kinds == ["edges"] and not pairs.numbers:
        kind = account.given.get("kind", "edges")
    else:
        shape = "pairs of items with numbers" if pairs.are_certain else "rows that may be items, or pairs"
        kind = _asked(kinds, shape, account)
    is_square = len(table.rows) == table.width and table.is_numeric(0) and kind != "edges"
    if kind not in ROW_KINDS and pairs.could_link and not (is_square and not pairs.are_certain):
        return kind, pair_matrix(pairs, kind, account)
    if kind in ROW_KINDS and pairs.could_cross:
        choices = {"entries": "Each row is one cell of a table", "matrix": "Each row is an item"}
        doubt = "The first two columns may name the rows and the columns of a table."
        if not table.is_numeric(1) or account.ask("layout", doubt, choices, table.spot(None, 1)) == "entries":
            return kind, crossed(pairs, account)
    return None


def _settled(items: Items) -> str | None:
    """What the form shows: zeros and ones that are no matrix, or a symmetric square whose diagonal is greatest."""
    values = items.values
    are_flags = np.isin(np.nan_to_num(values), (0, 1)).all()
    if values.shape[0] != values.shape[1]:
        return "features" if are_flags else None
    if are_flags and items.source and items.source.sheet.is_sparse:
        return "edges"
    full = whole_matrix(values)
    is_mirrored = np.array_equal(full, full.T, equal_nan=True)
    if are_flags:
        return None if is_mirrored or items.labels == items.headings else "features"
    has_other_names = items.names_column is not None and _are_named_on_top(items) and items.labels != items.headings
    stands_for_infinity = np.ptp(full.diagonal()) == 0 and full[0, 0] >= _LEAST_INFINITY
    is_greatest = (full.diagonal() >= full.max(axis=1)).all() and not stands_for_infinity
    return "similarity" if is_mirrored and is_greatest and not has_other_names else None
