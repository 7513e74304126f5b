"""A matrix that is given as a list of its entries."""

from collections.abc import Callable

import numpy as np

from permqp.formats.questions import Account
from permqp.numeric.arrays import Floats, Ints


def listed_matrix(
    places: Ints, values: Floats, shape: tuple[int, int], account: Account, name: Callable[[int], str] | None = None
) -> Floats:
    """``places`` has a row and a column for each value, from 0. What is not listed is NaN. ``name`` names a value."""
    flat = np.ravel_multi_index(tuple(places.T), shape)
    listed, first = np.unique(flat, return_index=True)
    matrix = np.full(shape, np.nan)
    matrix.flat[listed] = values[first]
    if len(listed) < len(flat):
        again = int(np.setdiff1d(np.arange(len(flat)), first)[0])
        i, j = places[again] + 1
        which = name(again) if name else f"The entry in row {i}, column {j}"
        choices = {"add": "Add them up", "first": "Take only the first"}
        if account.ask("repeated", f"{which} is listed a second time.", choices) == "add":
            matrix.flat[listed] = np.bincount(flat, values)[listed]
    return matrix
