"""Good prices for a node in floats, and a guess at the work that they leave below each pair."""

import math
from dataclasses import dataclass

import numpy as np

from permqp.problem.arrays import Bools, Floats
from permqp.solver.branch import parameters
from permqp.solver.branch.own_shifts.node import LINEAR, new_priced_node
from permqp.solver.compiled.loading import Loading, load_in_background
from permqp.solver.compiled.padding import roomy

# Tuning ends when smoothing loses this share of the slack. Less gives a higher bound, but strikes out fewer pairs.
_FINEST_SMOOTHING = 0.3
# A bound must pass the cutoff by this much, since prices lose their last digits when they are written.
_HAIR = 1e-10
# The first shift is below the least curvature by this share of the curvatures' range, and by at least the second.
_FIRST_MARGIN = 0.1
_LEAST_MARGIN = 1e-6


@dataclass(frozen=True, eq=False)
class FloatNode:
    """f(x) = xᵀRx + qᵀx over the orderings of ``values``, which add up to 0. All three are within ±1.

    The last row and column of R are 0, and so is the last entry of q. ``is_open`` has a row for each position and a
    column for each value, copies too.
    """

    R: Floats
    q: Floats
    values: Floats
    is_open: Bools
    cutoff: float


@dataclass(frozen=True, eq=False)
class Tuned:
    """Position i pays d[i]·v² + g[i]·v − u for the value v, and y is lowest for what that leaves of f.

    ``work`` has the shape of ``is_open``, and is 0 for each pair that these prices strike out.
    """

    d: Floats
    g: Floats
    u: Floats
    y: Floats
    work: Floats


def load_tuning() -> Loading:
    """Begin loading the kernel, unless that has been done."""
    return load_in_background(_call_kernel)


def _call_kernel() -> None:
    Tuner(2).tuned(FloatNode(np.zeros((2, 2)), np.zeros(2), np.array([-1.0, 1.0]), np.ones((2, 2), dtype=bool), 1.0))


class Tuner:
    """Holds the kernel's arrays, with room for n positions."""

    def __init__(self, n: int) -> None:
        from permqp.solver.branch.hungarian import ROWS_USED  # it imports Numba

        self._arrays = new_priced_node(n, 1)
        self._rows = roomy(ROWS_USED, n + 1)
        self._links = np.zeros((3, n + 1), dtype=np.int64)

    def tuned(self, node: FloatNode) -> Tuned | None:
        """Each node is tuned from the start, since the exact step costs far more than that. None if tuning fails."""
        from permqp.solver.branch.hungarian import DUALS
        from permqp.solver.branch.lone_node import tune

        k = len(node.values)
        on_plane = node.R - node.R.mean(axis=0)
        on_plane -= on_plane.mean(axis=1, keepdims=True)
        curvatures = np.linalg.eigvalsh(on_plane)
        shift = curvatures[0] - max(_FIRST_MARGIN * np.ptp(curvatures), _LEAST_MARGIN)
        first_bound = shift * (node.values @ node.values) + np.sort(node.q)[::-1] @ node.values
        smoothing = max(node.cutoff - first_bound, _HAIR) / k
        self._load(node, shift)

        cutoff = node.cutoff + _HAIR
        bound = tune(self._arrays, self._rows, self._links, k, cutoff, float(smoothing), _FINEST_SMOOTHING)
        if not math.isfinite(bound):
            return None
        d = self._arrays.prices[0, :k].copy()
        g = self._arrays.prices[1, :k].copy()
        u = self._arrays.prices[2, :k] + self._rows[DUALS, :k]
        y = self._arrays.y[0, :k].copy()
        work = np.zeros((k, k))
        if bound <= cutoff:
            work = self._work(node, slack=cutoff - bound + _HAIR, stiffness=np.abs(on_plane.diagonal() - d))
        return Tuned(d, g, u, y, work)

    def _load(self, node: FloatNode, shift: float) -> None:
        """One shift for all, and the linear term left to the assignment."""
        k = len(node.values)
        arrays = self._arrays
        for array in (arrays.R, arrays.features, arrays.prices):
            array[:] = 0.0
        arrays.R[:k, :k] = node.R
        arrays.on_plane[LINEAR, :k] = node.q
        arrays.features[0, :k] = node.values**2
        arrays.features[1, :k] = node.values
        arrays.prices[0, :k] = shift
        arrays.prices[1, :k] = node.q
        arrays.pairs[:] = math.inf
        arrays.pairs[:k, :k][node.is_open] = -math.inf

    def _work(self, node: FloatNode, slack: float, stiffness: Floats) -> Floats:
        """The solver's guess: little below a pair that uses up much of the slack, or whose position is stiff."""
        k = len(node.values)
        W = self._arrays.W.diagonal()[:k]
        apart = node.values - self._arrays.y[0, :k, None]
        used = (self._arrays.costs[:k, :k] + apart**2 / W[:, None]) / slack
        of_pair = (1 - np.minimum(used, 1) / 2) ** 8
        S = stiffness / (stiffness.mean() + _HAIR)
        of_position = (S + 0.05) ** parameters.STIFFNESS_POWER / (S * W / W.mean() + 0.5)
        return np.where(node.is_open & (used <= 1), of_pair * of_position[:, None], 0.0)
