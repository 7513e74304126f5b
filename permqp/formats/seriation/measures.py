"""From the numbers of a table to the similarities S between its rows, for each kind of table."""

import numpy as np
from scipy.spatial.distance import pdist, squareform

from permqp.formats.questions import Account
from permqp.formats.seriation.items import Items
from permqp.problem.arrays import Floats
from permqp.problem.errors import InputError
from permqp.problem.notation import counted
from permqp.solver.blas import one_blas_thread

# The two halves of a printed matrix may differ by this share of its largest entry, from rounding alone.
_ROUNDING = 0.005


def measured(items: Items, kind: str, account: Account) -> tuple[Floats, str]:
    """S, and what it is in words."""
    if kind == "features":
        return _from_features(items, account)
    if kind == "counts":
        return _from_counts(items, account)
    height, width = items.values.shape
    if height != width:
        shape = f"{counted(height, 'row')} and {counted(width, 'column')}"
        raise InputError(f"As {kind}, the table must be square, or list two items in each row. It has {shape}.")
    return _from_graph(items.values, account) if kind == "edges" else _from_matrix(items, kind, account)


def _filling(items: Items, unknown: np.ndarray, choices: dict[str, str], account: Account) -> str:
    count = int(unknown.sum())
    doubt = f"{items.place(*np.argwhere(unknown)[0])} has no number ({counted(count, 'such cell')} in all)."
    answer = account.ask("missing", doubt, choices, *items.spots(unknown))
    if answer not in choices:
        raise InputError(f"{doubt} A count cannot be taken from the {answer}.", "missing")
    filling = "the mean of its column" if answer == "mean" else "0"
    account.note(f"{counted(count, 'missing cell')}: each was read as {filling}.")
    return answer


def _from_features(items: Items, account: Account) -> tuple[Floats, str]:
    values = items.values
    gaps = np.isnan(values)
    items.refuse(gaps.all(axis=1, keepdims=True) & (values[~gaps] != 1).any(), "this row has no numbers")
    filling = np.zeros(values.shape[1])
    if gaps.any() and (values[~gaps] == 1).all() and (items.blanks() == gaps).all():
        account.note("Every filled cell is 1, so the others were read as 0.")
    elif gaps.any():
        choices = {"mean": "It is unknown: take its column's mean", "zero": "It means none: take 0"}
        if _filling(items, gaps, choices, account) == "mean":
            filling = np.nansum(values, axis=0) / np.maximum((~gaps).sum(axis=0), 1)
    M = np.where(gaps, filling, values)
    if np.isin(values[~gaps], (0, 1)).all():
        with one_blas_thread():
            return M @ M.T, "a table of features, all 0 or 1: the similarity of two rows is the number that they share"
    spread = M.std(axis=0)
    distances = squareform(pdist(M / np.where(spread > 0, spread, 1)))
    return 1 / (1 + distances), "a table of features: S = 1/(1 + d), with d the distance between standardised rows"


def _from_counts(items: Items, account: Account) -> tuple[Floats, str]:
    blanks = items.blanks()
    if (marked := np.isnan(items.values) & ~blanks).any():
        _filling(items, marked, {"zero": "It means none: take 0"}, account)
    if blanks.any():
        account.note(f"{counted(int(blanks.sum()), 'empty cell')}: each was read as 0.")
    counts = np.nan_to_num(items.values)
    items.refuse(counts < 0, "a count cannot be negative")
    totals = counts.sum(axis=1, keepdims=True)
    items.refuse(totals == 0, "every count in this row is 0, so it has no shares to compare. Remove the row")
    S = 1 - squareform(pdist(counts / totals, "cityblock")) / 2
    return S, "a table of counts: S = 1 − ½Σ|pᵢ − pⱼ|, with p the shares of a row"


def _from_graph(values: Floats, account: Account) -> tuple[Floats, str]:
    """An edge given in one direction has its whole weight."""
    weights = np.nan_to_num(values)
    both = (weights != 0) & (weights.T != 0)
    if (both & (weights != weights.T)).any():
        account.note("Some edges have different weights in their two directions; the mean was used.")
    S = (weights + weights.T) / np.where(both, 2, 1)
    return S, "a graph: S is the weight of an edge, 1 if it has none, and 0 where there is no edge"


def _from_matrix(items: Items, kind: str, account: Account) -> tuple[Floats, str]:
    full = whole_matrix(items.values)
    np.fill_diagonal(full, np.nan_to_num(full.diagonal()))
    items.refuse(np.isnan(full), "the cell is missing, and so is its mirror image")
    items.refuse((items.values < 0) & (kind == "dissimilarity"), "a dissimilarity cannot be negative")
    if (full != items.values)[~np.eye(len(full), dtype=bool)].any():
        account.note("Missing cells, or a triangle of zeros, were filled from their mirror images.")
    differences = np.abs(full - full.T)
    if kind == "similarity":
        if differences.any():
            account.note("The matrix is not symmetric, so the mean of its two halves was used.")
        return (full + full.T) / 2, "a similarity matrix S"
    if differences.any():
        half = account.given.get("half", "lower")
        if differences.max() > _ROUNDING * full.max():
            most = differences == differences.max()
            doubt = f"The two halves of the matrix differ. {items.place(*np.argwhere(most)[0])} differs most."
            choices = {"lower": "Take the lower", "upper": "Take the upper"}
            half = account.ask("half", doubt, choices, *items.spots(most))
        account.note(f"The matrix is not symmetric, so its {half} triangle was used.")
        full = whole_matrix(np.tril(full) if half == "lower" else np.triu(full))
    return 1 / (1 + full), "a dissimilarity matrix d, with S = 1/(1 + d)"


def whole_matrix(values: Floats) -> Floats:
    """With its gaps filled from their mirror images, and likewise a triangle that holds only zeros."""
    full = np.where(np.isnan(values), values.T, values)
    if np.tril(full, -1).any() and np.triu(full, 1).any():
        return full
    return np.where(full == 0, full.T, full)
