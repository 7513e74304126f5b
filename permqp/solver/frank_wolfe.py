"""Frank–Wolfe over L in floats: the convex function that it minimises, the paper's steps (its §2), and away steps.

The convex function equals f on every vertex. All vertices have one length. So adding a multiple of ‖u‖² to f, and
taking off that multiple of their squared length, changes no vertex's value. This is the *shift*. It changes the
curvature, and so the values between the vertices.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from permqp.problem.arrays import Floats, Ints
from permqp.solver.polytope.base import Polytope
from permqp.solver.prepare.prepared import Prepared, rounding_allowance


@dataclass(frozen=True, eq=False)
class Convex:
    """uᵀMu + qᵀu + constant.

    Attributes
    ----------
    lambda_min, lambda_max
        The extreme eigenvalues of M on the plane. The first is not negative.
    curvature
        The smallest eigenvalue there of the user's own N.
    removed
        What the shift took from each of N's diagonal blocks.
    extra_rounding
        What bounds from M can lose to rounding, beyond the allowance for f.
    size
        About the largest that its terms can be.
    """

    M: Floats
    q: Floats
    constant: float
    lambda_min: float
    lambda_max: float
    curvature: float
    shifted: bool
    removed: Floats
    extra_rounding: float
    size: float

    def at(self, u: Floats) -> tuple[float, Floats]:
        """The value and the gradient."""
        Mu = self.M @ u
        return float(u @ (Mu + self.q)) + self.constant, 2 * Mu + self.q

    def gradient(self, u: Floats) -> Floats:
        """The paper's G."""
        return 2 * (self.M @ u) + self.q


def convex_function(prepared: Prepared, *, shift: bool) -> Convex:
    """F itself, as in the paper; or, if asked or if F is not convex, F with its least curvature removed."""
    form = prepared.form
    n, m = form.values.shape
    curvature, steepest = _eigenvalues_of_N(prepared)
    shifted = shift or curvature < 0
    if shifted:
        added = -prepared.lambda_min * np.eye(m)
        lambda_min = 0.0
        lambda_max = prepared.lambda_range
    else:
        added = form.isotropic
        lambda_min = curvature
        lambda_max = steepest
    M = np.asarray(np.kron(np.eye(n), added), dtype=float)
    M += form.R
    radius = float(np.linalg.norm(form.values))
    return Convex(
        M=M,
        q=form.q,
        constant=-float(np.sum(form.values @ added * form.values)),
        lambda_min=lambda_min,
        lambda_max=lambda_max,
        curvature=curvature,
        shifted=shifted,
        removed=form.isotropic - added,
        extra_rounding=max(0.0, rounding_allowance(form, lambda_max) - prepared.rounding),
        size=lambda_max * radius**2 + float(np.linalg.norm(form.q)) * radius,
    )


def _eigenvalues_of_N(prepared: Prepared) -> tuple[float, float]:
    """The least and the greatest on the plane, in the units of f."""
    form = prepared.form
    n, m = form.values.shape
    if m == 1:
        least = prepared.lambda_min + form.isotropic.item()
        greatest = prepared.lambda_max + form.isotropic.item()
    else:
        least, greatest = np.linalg.eigvalsh(form.R + np.kron(np.eye(n), form.isotropic))[[0, -1]].tolist()
    if abs(least) <= 8 * np.spacing(abs(greatest)):  # a singular N, but for rounding
        least = 0.0
    return least, greatest


@dataclass(frozen=True, eq=False)
class RawStep:
    """A step in the prepared coordinates: from X to ``following`` = αX + (1 − α)·(``away`` or Z).

    ``value`` is the function at X, Z is given as an arrangement, and ``phi`` is (Z − X)ᵀG.
    """

    X: Floats
    value: float
    Z: Ints
    phi: float
    alpha: float
    away: Floats | None
    following: Floats


def paper_steps(function: Convex, polytope: Polytope, X: Floats) -> Iterator[RawStep]:
    """Aim at the vertex Z where the tangent plane is lowest, and stop at the lowest point on the way. For ever."""
    while True:
        value, G = function.at(X)
        arrangement = polytope.minimiser(G)
        Z = polytope.vertex(arrangement)
        alpha = 1 - _line_search(function, G, Z - X, 1.0)  # equation (2.2)
        following = alpha * X + (1 - alpha) * Z
        yield RawStep(X, value, arrangement, float((Z - X) @ G), alpha, None, following)
        X = following


def away_steps(function: Convex, polytope: Polytope, X: Floats) -> Iterator[RawStep]:
    """Keep X as a convex combination of points, and back away from the highest of them when that is steeper.

    The paper's steps can only dilute an early mistake, which is why they zigzag; these can drop it.
    """
    points = X[None]
    weights = np.ones(1)
    while True:
        value, G = function.at(X)
        arrangement = polytope.minimiser(G)
        Z = polytope.vertex(arrangement)
        phi = float((Z - X) @ G)
        worst = int(np.argmax(points @ G))
        away_is_steeper = (X - points[worst]) @ G < phi and weights[worst] < 1
        away = points[worst] if away_is_steeper else None
        if away is None:
            alpha = 1 - _line_search(function, G, Z - X, 1.0)
            points, weights = with_point(points, alpha * weights, Z, 1 - alpha)
        else:
            longest = float(weights[worst] / (1 - weights[worst]))
            length = _line_search(function, G, X - away, longest)
            alpha = 1 + length
            weights = alpha * weights
            weights[worst] = 0.0 if length == longest else weights[worst] - length
        points = points[weights > 0]
        weights = weights[weights > 0]
        following = weights @ points / weights.sum()
        yield RawStep(X, value, arrangement, phi, alpha, away, following)
        X = following


def with_point(points: Floats, weights: Floats, point: Floats, weight: float) -> tuple[Floats, Floats]:
    """Add weight to a point of a convex combination, which may be new to it."""
    same = (points == point).all(axis=1)
    if same.any():
        return points, np.where(same, weights + weight, weights)
    return np.vstack([points, point]), np.append(weights, weight)


def _line_search(function: Convex, G: Floats, direction: Floats, longest: float) -> float:
    """How far along ``direction`` the parabola is lowest, from 0 to ``longest``."""
    descent = -float(direction @ G)
    curvature = 2 * float(direction @ function.M @ direction)
    if descent <= 0:
        return 0.0
    if descent >= curvature * longest:
        return longest
    return descent / curvature


VARIANTS = {"paper": paper_steps, "away": away_steps}
