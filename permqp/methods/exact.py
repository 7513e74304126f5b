"""Exact answers for problems whose differences are too small, beside their terms, for floats to see."""

from typing import Any

import numpy as np

from permqp.arrays import Floats, Ints
from permqp.prepare.prepared import Prepared

_MOST_ORDERINGS = 50_000
_MOST_PRODUCTS = 2_000_000


def settle_exactly(prepared: Prepared, best: float) -> Ints | None:
    """The true minimiser among the vertices that floats cannot tell from the best; None if they are too many."""
    problem, size = prepared.problem, len(prepared.problem.N)
    if prepared.polytope.count * size > 9 * _MOST_ORDERINGS:
        return None
    everything = np.concatenate(list(prepared.polytope.arrangements()))
    close = everything[prepared.values(everything) <= best + prepared.tolerance]
    if len(close) * size**2 > _MOST_PRODUCTS:
        return None
    (N, N_scale), (B, B_scale), (gamma, x_scale) = map(_whole_numbers, (problem.N, problem.B, problem.gamma))
    X = gamma[np.array([prepared.polytope.perm(arrangement) for arrangement in close])].reshape(len(close), size)
    values = ((X @ N) * X).sum(axis=1) * B_scale + X @ B * (N_scale * x_scale)
    return np.asarray(close[values.argmin()])


def _whole_numbers(array: Floats) -> tuple[Any, int]:
    """Python integers, and the power of two by which they exceed the floats."""
    ratios = [value.as_integer_ratio() for value in array.ravel().tolist()]
    scale = max(denominator for _, denominator in ratios)
    return np.array([top * (scale // bottom) for top, bottom in ratios], dtype=object).reshape(array.shape), scale
