"""What exchanging the values of two positions does to f."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from permqp.numeric.arrays import Floats, Ints
from permqp.prepare.prepared import Prepared


def swap_changes(prepared: Prepared, arrangement: Ints) -> Floats:
    """For each pair i < j. Infinite for the other pairs, for equal values, and where a value is forbidden."""
    form = prepared.form
    u = prepared.polytope.vertex(arrangement)
    G = (2 * (form.R @ u) + form.q).reshape(form.values.shape)
    values = u.reshape(form.values.shape)
    gains = values - values[:, None]  # what position i gains by a swap with j
    slopes = G[:, None] - G + np.einsum("ijab,ijb->ija", prepared.swap_curvatures, gains)
    changes = np.einsum("ija,ija->ij", gains, slopes)

    possible = np.triu(arrangement[:, None] != arrangement)
    if prepared.allowed is not None:
        may_take = prepared.allowed[:, arrangement]
        possible &= may_take & may_take.T
    return np.where(possible, changes, np.inf)


def swapped(arrangement: NDArray[Any], pair: int) -> NDArray[Any]:
    """``pair`` is a flat index into the table of changes."""
    i, j = divmod(pair, len(arrangement))
    result = arrangement.copy()
    result[[i, j]] = arrangement[[j, i]]
    return result
