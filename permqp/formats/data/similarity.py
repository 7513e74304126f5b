"""From a labelled table to the similarities between its rows."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial.distance import pdist, squareform

from permqp.arrays import Floats
from permqp.errors import InputError
from permqp.formats.containers.delimited import label_from
from permqp.formats.data.headings import is_total
from permqp.formats.data.table import DataTable
from permqp.formats.text.names import simplified
from permqp.notation import counted, quoted
from permqp.problem import check_size

KINDS = ("similarity", "dissimilarity", "features")
_LABEL_HEADINGS = {"", "id", "name", "label", "row", "index", "item", "unnamed0"}


@dataclass(frozen=True, eq=False)
class Similarities:
    """``values`` are the table's numbers, with NaN for gaps; ``columns`` says where each stands in the table."""

    table: DataTable
    kind: str
    labels: list[str]
    columns: list[int]
    values: Floats
    S: Floats
    notes: tuple[str, ...]

    def reordered(self, order: list[int]) -> list[list[object]]:
        """The table in a new order of rows, and of columns too if it is a matrix. Text columns are kept."""
        rest = [j for j in range(len(self.table.headings)) if j not in self.columns]
        picked = range(len(self.columns)) if self.kind == "features" else order
        headings = self.table.headings
        rows: list[list[object]] = [
            [*([headings[j] for j in rest] or ["row"]), *(headings[self.columns[k]] for k in picked)]
        ]
        for i in order:
            words = [label_from(self.table.rows[i][j]) for j in rest] or [self.labels[i]]
            rows.append([*words, *(None if np.isnan(v) else v for v in self.values[i, picked].tolist())])
        return rows


def similarities(table: DataTable, kind: str | None = None) -> Similarities:
    """``kind`` is one of `KINDS`, or None to guess. The first note says which it was, and what S is."""
    n, notes = len(table.rows), list(table.notes)
    check_size(n, "The table")
    named = _label_column(table)
    labels = [str(i + 1) if named is None else label_from(row[named]) for i, row in enumerate(table.rows)]
    if named is None:
        notes.append("No column of labels was found, so the rows are numbered.")
    elif table.is_numeric(named):
        notes.append(f"Column {named + 1} was taken for the rows' labels.")
    if len(set(labels)) < n:
        repeated = next(i for i, label in enumerate(labels) if label in labels[:i])
        raise InputError(f"Row {table.lines[repeated]}: the label {quoted(labels[repeated])} is used twice.")
    columns, matched = _data_columns(table, named, labels, notes)
    values = table.numbers(columns, notes, gaps=True)
    chosen = kind or _guess(values, matched)
    if chosen == "features" and (empty := np.isnan(values).all(axis=1)).any():
        raise InputError(f"Row {table.lines[empty.argmax()]}, {quoted(labels[empty.argmax()])}, has no numbers.")
    S, meaning = (
        _from_features(values, notes) if chosen == "features" else _from_matrix(table, columns, values, chosen, notes)
    )
    opening = "Read as" if kind else "Assumed to be"
    return Similarities(table, chosen, labels, columns, values, S, (f"{opening} {meaning}.", *notes))


def _label_column(table: DataTable) -> int | None:
    width, first = len(table.headings), [label_from(cell) for cell in table.column(0)]
    if width > 1 and simplified(table.headings[0]) in _LABEL_HEADINGS:
        return 0
    if text := [j for j in range(width) if not table.is_numeric(j) and len(set(table.column(j))) > len(first) / 2]:
        return text[0]
    beside_a_matrix = width == len(first) + 1 and set(first) == set(table.headings[1:])
    beside_flags = len(set(first)) == len(first) > 2 and {label_from(c) for row in table.rows for c in row[1:]} <= {
        "0",
        "1",
        "",
    }
    return 0 if width > 1 and (beside_a_matrix or beside_flags or table.counts_rows(0)) else None


def _data_columns(table: DataTable, named: int | None, labels: list[str], notes: list[str]) -> tuple[list[int], bool]:
    """The columns that count, and whether they are named as the rows are; if so, they come in the rows' order."""
    others, names = [j for j in range(len(table.headings)) if j != named], set(labels)
    columns = [
        j for j in others if table.headings[j] in names or (table.is_numeric(j) and not is_total(table.headings[j]))
    ]
    if not columns:
        raise InputError("The table has labels, but no column of numbers.")
    if unused := [quoted(table.headings[j]) for j in sorted(set(others) - set(columns))]:
        notes.append(f"Columns of text or totals do not count toward similarity: {', '.join(unused[:6])}.")
    keys = {simplified(table.headings[j]): j for j in columns}
    wanted = [simplified(label) for label in labels]
    if len(columns) == len(keys) == len(labels) and set(keys) == set(wanted):
        return [keys[name] for name in wanted], True
    if named is not None and len(labels) > 1 and list(keys)[1:] == wanted[:-1]:
        raise InputError(
            "This triangle has no diagonal, so its rows and columns name different items. Add the diagonal."
        )
    return columns, False


def _guess(values: Floats, matched: bool) -> str:
    if values.shape[0] != values.shape[1]:
        return "features"
    both = np.nan_to_num(np.where(np.isnan(values), values.T, values))
    # Numbered columns match numbered rows by chance, so those must be nearly symmetric as well.
    lopsided = np.abs(both - both.T).sum() / (np.abs(both).sum() or 1.0)
    if lopsided > (0.3 if matched else 0.02):
        return "features"
    apart = both[~np.eye(len(both), dtype=bool)]
    # Distances are zero on the diagonal and seldom elsewhere; a graph's links are zero in many places.
    distances = not both.diagonal().any() and apart.min(initial=0) >= 0 and np.count_nonzero(apart) > 0.9 * apart.size
    return "dissimilarity" if distances else "similarity"


def _from_features(values: Floats, notes: list[str]) -> tuple[Floats, str]:
    gaps = np.isnan(values)
    if gaps.any() and (values[~gaps] == 1).all():
        notes.append("Every filled cell is 1, so the others were read as 0.")
        values, gaps = np.nan_to_num(values), np.zeros_like(gaps)
    means = np.nansum(values, axis=0) / np.maximum((~gaps).sum(axis=0), 1)
    M = np.where(gaps, means, values)
    if gaps.any():
        notes.append(f"{counted(int(gaps.sum()), 'missing cell')}: each was given the mean of its column.")
    if np.isin(values[~gaps], (0, 1)).all():
        return M @ M.T, "a table of features, all 0 or 1: the similarity of two rows is the number that they share"
    spread = M.std(axis=0)
    distances = squareform(pdist(M / np.where(spread > 0, spread, 1)))
    return 1 / (1 + distances), "a table of features: S = 1/(1 + d), with d the distance between standardised rows"


def _from_matrix(
    table: DataTable, columns: list[int], values: Floats, kind: str, notes: list[str]
) -> tuple[Floats, str]:
    if len(values) != len(columns):
        raise InputError(f"A {kind} matrix must be square, but this has {len(values)} rows and {len(columns)} columns.")
    full = np.where(np.isnan(values), values.T, values)
    np.fill_diagonal(full, np.nan_to_num(full.diagonal()))
    for wrong, cause in (
        (np.isnan(full), "the cell is missing, and so is its mirror image"),
        ((values < 0) & (kind == "dissimilarity"), "a dissimilarity cannot be negative"),
    ):
        if wrong.any():
            i, k = np.argwhere(wrong)[0]
            raise InputError(f"{table.place(i, columns[k])}: {cause}.")
    if np.isnan(values).any():
        notes.append("Missing cells were filled from their mirror images.")
    if not np.tril(full, -1).any():  # one triangle, padded with zeros
        full = full.T
    one_triangle = not np.triu(full, 1).any()
    lower = np.tril(full) + np.tril(full, -1).T
    if not np.array_equal(full, full.T):
        averaged = kind == "similarity" and not one_triangle
        used = (
            "the mean of its two halves"
            if averaged
            else "its filled triangle"
            if one_triangle
            else "its lower triangle"
        )
        notes.append(f"The matrix is not symmetric, so {used} was used.")
        full = (full + full.T) / 2 if averaged else lower
    if kind == "similarity":
        return full, "a similarity matrix S"
    return 1 / (1 + full), "a dissimilarity matrix d, with S = 1/(1 + d)"
