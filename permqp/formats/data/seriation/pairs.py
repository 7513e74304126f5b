"""Tables with a row for each pair: the edges of a graph, distances in long form, or counts of kinds at sites."""

import re
from collections import Counter
from dataclasses import dataclass

import numpy as np

from permqp.arrays import Floats
from permqp.errors import InputError
from permqp.formats.account import Account
from permqp.formats.containers.delimited import label_from
from permqp.formats.containers.sheet import Sheet
from permqp.formats.data.headings import is_missing
from permqp.formats.data.seriation.matrix import SETTLE, Matrix, blank_matrix, filled_rows
from permqp.formats.data.source import Array
from permqp.formats.data.table import ROWS_REMEDY, DataTable
from permqp.formats.limits import check_extent
from permqp.formats.text.names import is_index_heading, simplified
from permqp.formats.text.numbers import Cell, counts_on, is_number
from permqp.notation import quoted

_ENDS = re.compile(
    r"(?:source|src|from|origin|start|head|tail|parent)\w* (?:target|dst|to|dest|end|tail|head|child)\w*"
    r"|u v|i j|row col(?:umn)?|((?:node|vertex|item|var|id|name|object|sample|site|city)s?)[1ax] \1[2by]"
)
_MEANINGS = {
    "dissimilarity": re.compile(r"dist|dissim|cost|length|diff|^d$|^km$|miles"),
    "edges": re.compile(r"weight|^w$|simil|^sim|corr|affinity|strength|count|flow"),
}


@dataclass(frozen=True, eq=False)
class Pairs:
    """The first two columns of ``table`` name the two items; ``value`` is the column of the pair's number."""

    table: DataTable
    value: int | None

    @property
    def ends(self) -> list[tuple[str, str]]:
        return [(label_from(row[0]), label_from(row[1])) for row in self.table.rows]

    @property
    def meaning(self) -> str | None:
        if self.value is None:
            return "edges"
        heading = simplified(self.table.headings[self.value])
        return next((kind for kind, words in _MEANINGS.items() if words.search(heading)), None)


def find_pairs(sheet: Sheet, account: Account) -> Pairs | None:
    """The sheet as a table of pairs, if it has the form of one. Whether it is one, `lists_pairs` tells."""
    rows = filled_rows(sheet)
    if not rows or (width := Counter(map(len, rows.values())).most_common(1)[0][0]) < 2 or width > 8:
        return None
    lines = list(rows)
    top = next((line for line in lines[:20] if _heads(rows[line], [rows[k] for k in lines[-50:] if k > line])), 0)
    first = next((line for line in lines if line > top and (top or len(rows[line]) == width)), None)
    if first is None:
        return None
    width = max(width, len(rows.get(top, [])))
    while len(lines) > 1 and len(rows[lines[-1]]) != width and not any(map(is_number, rows[lines[-1]][1:])):
        lines.pop()  # a footer
    body = {line: [*rows[line], *[""] * (width - len(rows[line]))] for line in lines if line >= first}
    if not body or any(len(row) != width for row in body.values()):
        return None
    if not top and len(body) > 2 and _may_be_no_pair(body, account):
        top = first
        del body[first]
    pieces = (sheet.piece(row, f"row {line}") for line, row in rows.items() if line not in body and line != top)
    account.leave_out(pieces, ROWS_REMEDY)
    headings = [*map(label_from, rows.get(top, [])), *[""] * width][:width]
    skip = int(width > 3 and is_index_heading(headings[0]) and counts_on([row[0] for row in body.values()]))
    cells = [row[skip:] for row in body.values()]
    table = DataTable(headings[skip:], cells, cells, list(body), has_headings=top > 0)
    numeric = [j for j in range(2, width - skip) if table.is_numeric(j)]
    candidates = [j for j in numeric if Pairs(table, j).meaning]
    candidates += [j for j in numeric if not (table.headings[j] and is_index_heading(table.headings[j]))]
    return Pairs(table, next(iter(candidates), None))


def lists_pairs(pairs: Pairs) -> bool:
    """Whether the table says so itself, by its headings or by naming the same items in two columns."""
    table, (left, right) = pairs.table, map(set, zip(*pairs.ends, strict=True))
    if _ENDS.fullmatch(" ".join(map(simplified, table.headings[:2]))):
        return True
    if len(table.headings) > 3 or not left & right or any(map(is_missing, left | right)):
        return False
    if not (table.is_numeric(0) or table.is_numeric(1)):
        return True
    n, distinct = len(left | right), {frozenset(pair) for pair in pairs.ends if pair[0] != pair[1]}
    return table.has_headings and pairs.value is not None and n > 2 and len(distinct) == n * (n - 1) // 2 > 3


def may_be_edges(pairs: Pairs) -> bool:
    """Whether two columns of whole numbers could as well be the numbers of nodes."""
    table, (left, right) = pairs.table, map(set, zip(*pairs.ends, strict=True))
    if len(table.headings) > 3 or not all(name.isdigit() for name in left | right) or len(left | right) < 3:
        return False
    if table.has_headings:
        named = is_index_heading(table.headings[0]) or simplified(table.headings[0]) == "x"
        return not named and bool(left & right) and counts_on(list(left | right))
    return bool(left & right) or counts_on(list(left | right))


def crosses_two_lists(pairs: Pairs) -> bool:
    """Whether the rows are cells of a table in long form, such as site, species, count."""
    table, (left, right) = pairs.table, map(set, zip(*pairs.ends, strict=True))
    words = len(table.headings) <= 3 and not table.is_numeric(1) and not left & right
    return words and 1 < len(left) < len(table.rows) == len(set(pairs.ends)) > len(right) > 1


def crossed(pairs: Pairs, account: Account) -> Array:
    rows, columns = ({name: k for k, name in enumerate(dict.fromkeys(side))} for side in zip(*pairs.ends, strict=True))
    check_extent(len(rows), len(columns), len(rows) * len(columns))
    values = np.zeros((len(rows), len(columns)))
    for (row, column), value in zip(pairs.ends, _weights(pairs, account), strict=True):
        values[rows[row], columns[column]] = value
    account.note("The file has a row for each cell of a table; cells that it does not list are 0.")
    return Array(values, tuple(rows), tuple(columns))


def pair_matrix(pairs: Pairs, kind: str | None, account: Account) -> Matrix:
    table, ends, weights = pairs.table, pairs.ends, _weights(pairs, account)
    labels = list(dict.fromkeys(name for pair in ends for name in pair))
    if all(name.isascii() and name.isdigit() and len(name) < 18 for name in labels):
        labels.sort(key=int)
    values, place = blank_matrix(labels), {name: k for k, name in enumerate(labels)}
    listed = len({frozenset(pair) for pair in ends if pair[0] != pair[1]})
    complete = listed == len(labels) * (len(labels) - 1) // 2
    meaning = kind or pairs.meaning or (None if complete else "edges")
    if not kind and pairs.meaning is None:
        account.warn(
            f"Nothing says whether a large number in column {(pairs.value or 0) + 1} means alike or unlike, so that "
            f"was guessed. {SETTLE.format('edges or --kind dissimilarity')}."
        )
    if pairs.value is None and meaning == "dissimilarity":
        raise InputError("The table lists pairs, but has no third column with their dissimilarities.")
    repeated = []
    for k, ((one, other), weight) in enumerate(zip(ends, weights, strict=True)):
        i, j = place[one], place[other]
        if np.isnan(values[i, j]):
            values[i, j] = weight
        elif meaning == "edges":
            values[i, j] += weight
            repeated.append(k)
        elif values[i, j] != weight:
            raise InputError(
                f"Row {table.lines[k]}: {quoted(one)} and {quoted(other)} are paired again, with another number."
            )
    if repeated:
        account.warn(
            f"Row {table.lines[repeated[0]]} lists an edge a second time, and such edges' weights were added up. "
            "If that is not meant, list each edge once."
        )
    if meaning == "dissimilarity" and not complete:
        i, j = np.argwhere(np.isnan(values) & np.isnan(values.T) & ~np.eye(len(labels), dtype=bool))[0]
        raise InputError(
            f"No row gives the dissimilarity of {quoted(labels[i])} and {quoted(labels[j])}, and every pair needs one. "
            "If this is a graph whose weights are similarities, choose edges (--kind edges)."
        )
    account.note(f"The table lists {listed:,} pairs of {len(labels):,} items.")
    if meaning == "similarity":
        values[np.isnan(values) & np.isnan(values.T)] = 0
    return Matrix(labels, values, meaning)


def _weights(pairs: Pairs, account: Account) -> Floats:
    table = pairs.table
    for i, pair in enumerate(pairs.ends):
        if "" in pair:
            raise InputError(f"{table.place(i, pair.index(''))}: the item's name is missing.")
    others = [table.piece(j) for j in range(2, len(table.headings)) if j != pairs.value]
    account.leave_out(others, "A pair has one number. Keep only the column that is meant.")
    return np.ones(len(table.rows)) if pairs.value is None else table.numbers([pairs.value], account).ravel()


def _heads(row: list[Cell], below: list[list[Cell]]) -> bool:
    if len(row) < 2 or any(map(is_number, row)) or not below or len(row) < len(below[0]):
        return False
    over_numbers = len(row) == len(below[0]) and any(map(is_number, below[0])) and not is_missing(row[-1])
    return over_numbers or bool(_ENDS.fullmatch(" ".join(map(simplified, row[:2]))))


def _may_be_no_pair(body: dict[int, list[Cell]], account: Account) -> bool:
    """A first row that could be an edge, but is more likely headings, or the numbers of nodes and edges."""
    (line, first), *rest = ((line, [label_from(cell) for cell in row]) for line, row in body.items())
    names = {name for _, row in rest for name in row[:2]}
    if len(first) == 2 and first == [str(len(names)), str(len(rest))] and not set(first) <= names:
        taken = "the numbers of nodes and edges"
    elif len(first) == 2 and not any(map(is_number, first)) and names.isdisjoint(first):
        taken = "headings"
    else:
        return False
    account.warn(f"Row {line} was taken for {taken}, but could be an edge. Head the columns “source” and “target”.")
    return True
