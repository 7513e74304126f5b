"""Tables with a row for each pair: the edges of a graph, distances in long form, or counts of sorts at sites."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations

import numpy as np

from permqp.formats.limits import check_extent
from permqp.formats.names import is_index_heading, simplified
from permqp.formats.numbers import Cell, counts_on
from permqp.formats.questions import Account
from permqp.formats.seriation.items import Items
from permqp.formats.tables.table import Table, is_symmetric, listed_matrix
from permqp.problem import check_size
from permqp.problem.arrays import Floats
from permqp.problem.errors import InputError
from permqp.problem.notation import quoted

_MOST_COLUMNS = 8
# The manual's headings: of the two items, and of their number.
_ENDS = ({"source", "target"}, {"from", "to"})
_VALUE = re.compile("weight|value|count|distance|(?:dis)?similarity")


@dataclass(frozen=True, eq=False)
class Pairs:
    """The first two columns of ``table`` name the two items. The others that hold ``numbers`` could be the pair's."""

    table: Table
    numbers: list[int]

    @cached_property
    def ends(self) -> list[tuple[str, str]]:
        """The names of the two items in each row."""
        return list(zip(self.table.names(0), self.table.names(1), strict=True))

    @cached_property
    def items(self) -> list[str]:
        """All that either column names, as they come; or, if they are numbered, by size and as many as is stated."""
        names = list(dict.fromkeys(name for pair in self.ends for name in pair))
        if not all(re.fullmatch("[0-9]{1,17}", name) for name in names):
            return names
        first = int("0" not in names)
        n = self.table.size[0] if self.table.size[1:] else 0
        check_size(n, "The first line")
        stated = [str(first + k) for k in range(n)]
        return stated if set(names) <= set(stated) else sorted(names, key=int)

    @property
    def is_complete(self) -> bool:
        """Whether it lists every pair."""
        listed = {frozenset(pair) for pair in self.ends if pair[0] != pair[1]}
        return len(listed) == len(self.items) * (len(self.items) - 1) // 2

    @property
    def are_certain(self) -> bool:
        """Whether the table says itself that it lists pairs: by its headings, or by naming the same items twice."""
        table = self.table
        share_names = not table.is_numeric(0) and not set(table.names(0)).isdisjoint(table.names(1))
        is_linked = share_names and not table.is_numeric(1) and len(set(self.items) - {""}) > 2  # unlike yes and no
        is_graph = len(table.size) == 2 and table.size[0] != len(table.rows)
        return bool(heads_pairs(table.headings[:2])) or is_graph or is_linked

    @property
    def could_link(self) -> bool:
        """Whether the two columns could name items of one sort."""
        are_numbered = self.table.width <= 3 and len(self.items) > 2 and all(map(str.isdigit, self.items))
        return self.are_certain or are_numbered or not (self.table.is_numeric(0) or self.table.is_numeric(1))

    @property
    def could_cross(self) -> bool:
        """Whether the rows could be the cells of a table in long form, such as site, species, count."""
        table = self.table
        if table.width > 3 or self.are_certain or table.is_numeric(0) or (table.width == 2 and table.is_numeric(1)):
            return False
        return all(1 < len(set(table.column(j))) < len(table.rows) for j in (0, 1))


def heads_pairs(row: Sequence[Cell]) -> int:
    """2 if a row has headings such as source and target; else 0."""
    return 2 * any(ends <= set(map(simplified, row[:_MOST_COLUMNS])) for ends in _ENDS)


def as_pairs(table: Table) -> Pairs | None:
    """The table as one of pairs, if it could be. Whether it is, their properties or an answer tell."""
    if not 2 <= table.width <= _MOST_COLUMNS:
        return None
    if table.width > 2 and is_symmetric(table.rows) and table.is_numeric(0) and not heads_pairs(table.headings):
        return None
    columns = list(range(table.width))
    if table.width > 3 and table.top and is_index_heading(table.top[0]) and counts_on(table.column(0)):
        del columns[0]
    # The two columns that name items may have others before or between them, as in "a -- b".
    names = {j: set() if table.is_numeric(j) else set(table.names(j)) - {""} for j in columns}

    def fit(ends: tuple[int, int]) -> tuple[int, int]:
        return heads_pairs([table.headings[j] for j in ends]), len(names[ends[0]] & names[ends[1]])

    ends = max(combinations(columns, 2), key=fit)
    table = table.only_columns([*ends, *(j for j in columns if j not in ends)])
    is_headed_so = [bool(_VALUE.fullmatch(simplified(heading))) for heading in table.headings]
    pairs = Pairs(table, [j for j in range(2, table.width) if table.is_numeric(j) or is_headed_so[j]])
    return pairs if pairs.are_certain or (table.width <= 3 and (pairs.could_link or pairs.could_cross)) else None


def pair_matrix(pairs: Pairs, kind: str, account: Account) -> Items:
    """A square matrix over all the items that either column names."""
    labels = pairs.items
    check_size(len(labels), "The table")
    if kind == "dissimilarity" and not pairs.numbers:
        raise InputError("The table lists pairs, but has no third column with their dissimilarities.")
    values = _matrix(pairs, labels, labels, account, adds=kind == "edges")
    unlisted = np.isnan(values) & np.isnan(values.T)
    if kind == "dissimilarity" and not pairs.is_complete:
        i, j = np.argwhere(unlisted & ~np.eye(len(labels), dtype=bool))[0]
        raise InputError(f"No row gives the dissimilarity of {quoted(labels[i])} and {quoted(labels[j])}.")
    values[unlisted] = 0
    account.note(f"The table lists {len(pairs.ends):,} pairs of {len(labels):,} items.")
    return Items(labels, labels, values)


def crossed(pairs: Pairs, account: Account) -> Items:
    """A table with the first column's names down its side, and the second's along its top."""
    rows, columns = (list(dict.fromkeys(pairs.table.names(j))) for j in (0, 1))
    check_size(len(rows), "The table")
    check_extent(cells=len(rows) * len(columns))
    account.note("The file has a row for each cell of a table; cells that it does not list are 0.")
    return Items(rows, columns, np.nan_to_num(_matrix(pairs, rows, columns, account, adds=True)))


def _matrix(pairs: Pairs, rows: list[str], columns: list[str], account: Account, *, adds: bool) -> Floats:
    table = pairs.table
    for i, pair in enumerate(pairs.ends):
        if "" in pair:
            raise InputError(f"{table.place(i, pair.index(''))}: the item's name is missing.")
    weights = _weights(pairs, account)
    down, across = ({name: k for k, name in enumerate(names)} for names in (rows, columns))
    places = np.array([(down[one], across[other]) for one, other in pairs.ends])
    kept = np.arange(len(places))
    if not adds:  # then the same number twice says nothing new
        kept = np.sort(np.unique(np.column_stack([places, weights]), axis=0, return_index=True)[1])
    shape = (len(rows), len(columns))
    return listed_matrix(places[kept], weights[kept], shape, account, lambda k: f"The pair in {table.line(kept[k])}")


def _weights(pairs: Pairs, account: Account) -> Floats:
    """Other columns are accounted for. One with a single text throughout, as in "a -- b", is harmless."""
    table = pairs.table
    headed = [j for j in pairs.numbers if _VALUE.fullmatch(simplified(table.headings[j]))]
    value = next(iter(headed or pairs.numbers), None)
    for j in (j for j in range(2, table.width) if j != value):
        piece = table.piece(j)
        instead = {}
        if value is not None and j in pairs.numbers:
            instead[f"{table.called(j, first=True)} holds the pairs' numbers"] = {"ignore": [table.key(value)]}
        is_constant = j not in pairs.numbers and len(set(table.column(j))) == 1
        account.leave_out([replace(piece, harmless=piece.harmless or is_constant, instead=instead)])
    if value is None:
        return np.ones(len(table.rows))
    if table.top and not headed and account.given.get("kind") == "edges":
        account.confirm(table.piece(value), f"Does {table.called(value)} hold the edges' weights?", "It does")
    if not table.top and table.is_numeric(0):  # a program wrote it, with no points between thousands
        table = replace(table, sheet=replace(table.sheet, is_headings=False))
    return table.numbers([value], account).ravel()
