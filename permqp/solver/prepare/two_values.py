"""A better diagonal for a choice between two values.

If each uᵢ is a or b, then uᵢ² = (a + b)uᵢ − ab. So any diagonal d can be moved from R into q, and if it adds up to 0,
no vertex changes its value. Between the vertices f does change: the more is moved, the higher it is there.

Any d is valid. Newton's method seeks the largest sum that leaves R convex, which in a covariance of a few factors is
all of each asset's own variance. The d with the highest bound at the root gives far larger trees.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from permqp.problem.arrays import Floats
from permqp.solver.polytope.base import Polytope
from permqp.solver.prepare.centring import Centred

# These trade the time of set-up against the size of the tree (benchmark: structure).
FEWEST_POSITIONS = 24  # with fewer, the whole search is over sooner
_MOST_POSITIONS = 500
_BARRIERS = (1, 0.2, 0.04, 0.008, 0.0016)  # in turn, as shares of the least eigenvalue's size
_MOST_STEPS = 8  # for each barrier
_HALVINGS = 20  # of a step that gains nothing


def with_best_diagonal(
    form: Centred, polytope: Polytope, lambda_min: float, hurry: Callable[[], bool]
) -> Centred | None:
    """The same f on every vertex; None unless the values are two numbers, or once ``hurry`` is true."""
    n = polytope.n
    has_two_numbers = polytope.kind_values.shape == (2, 1)
    if not (has_two_numbers and FEWEST_POSITIONS <= n <= _MOST_POSITIONS and lambda_min < 0):
        return None
    R = form.R / -lambda_min
    d = np.full(n, -2.0)
    for barrier in _BARRIERS:
        for _ in range(_MOST_STEPS):
            if hurry():
                return None
            try:
                d, has_settled = _newton_step(R, d, barrier)
            except np.linalg.LinAlgError:  # as when F is linear on Ω, and R is nothing but rounding
                return None
            if has_settled:
                break
    d = (d - d.mean()) * -lambda_min
    return replace(form, R=_without_diagonal(form.R, d), q=form.q + polytope.kind_values.sum() * d)


def _without_diagonal(R: Floats, d: Floats) -> Floats:
    """R − diag(d) on the plane, with rows that still add up to 0."""
    shares = (d - d.mean() / 2) / len(d)
    return np.asarray(R - np.diag(d) + (shares[:, None] + shares))


def _newton_step(R: Floats, d: Floats, barrier: float) -> tuple[Floats, bool]:
    """For Σd plus ``barrier`` times the logarithm of the determinant of what is left. Also whether it has settled."""
    n = len(d)
    left = _left_of(R, d)
    W = np.linalg.inv(left) - 1 / n
    gradient = 1 - barrier * W.diagonal()
    step = np.linalg.solve(barrier * W * W, gradient)
    height = _height(left, d, barrier)
    for halvings in range(_HALVINGS):
        trial = d + step / 2**halvings
        if _height(_left_of(R, trial), trial, barrier) > height:
            return trial, float(step @ gradient) < barrier * n / 4
    return d, True


def _left_of(R: Floats, d: Floats) -> Floats:
    """Adding 1/n gives the direction off the plane the eigenvalue 1, so that the matrix can be inverted."""
    return _without_diagonal(R, d) + 1 / len(d)


def _height(left: Floats, d: Floats, barrier: float) -> float:
    try:
        factor = np.linalg.cholesky(left)
    except np.linalg.LinAlgError:
        return -np.inf
    return float(d.sum() + 2 * barrier * np.log(factor.diagonal()).sum())
