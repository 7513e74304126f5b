"""The polytope for vector values, where a linear question is an assignment problem (the paper's §4)."""

import heapq
from typing import Any

import numpy as np

from permqp.problem.arrays import Bools, Floats, Ints, SharedItems
from permqp.solver.polytope.base import MAX_FRONTIER_BYTES, FrontierFullError, Polytope, RankedVertices

_INFEASIBLE = 2  # a status of SciPy's linprog
_SECONDS_TO_DECIDE = 0.3


class AssignmentPolytope(Polytope):
    """The hull of the orderings of vectors, each ordering laid end to end."""

    def minimiser(self, G: Floats) -> Ints:
        """One linear assignment."""
        return cheapest_arrangement(_costs(self, G), self.rising)

    def ranked(self, G: Floats) -> RankedVertices:
        """Murty's method (1968)."""
        return _RisingAssignments(_costs(self, G), self.minimiser(G))


class _RisingAssignments(RankedVertices):
    """Each entry of the heap is the lowest of a set of vertices: those that share its first ``shared`` kinds, and have
    none of ``barred`` next. Barring kinds, not copies, spares repeats.
    """

    def __init__(self, costs: Floats, cheapest: Ints) -> None:
        self._costs = costs
        self._heap: list[tuple[float, int, Ints, int, tuple[int, ...]]] = SharedItems()
        self._ticket = 0  # it falls: among ties, the newest goes first
        # What is left of the last vertex's set, and is not yet in the heap.
        self._rest: tuple[Ints, int, tuple[int, ...]] | None = None
        self._push(cheapest.astype(np.int16), 0, ())

    def __next__(self) -> tuple[float, Ints]:
        while self.work_ahead():
            pass
        if not self._heap:
            raise StopIteration
        score, _, arrangement, shared, barred = heapq.heappop(self._heap)
        self._rest = (arrangement, shared, barred)
        return score, arrangement

    def work_ahead(self) -> bool:
        """One assignment, for the vertices that first depart from the last one at the next position."""
        if self._rest is None:
            return False
        arrangement, position, barred = self._rest
        barred = (*barred, int(arrangement[position]))
        child = _cheapest_departure(self._costs, arrangement, position, barred)
        if child is not None:
            self._push(child, position, barred)
        n = len(arrangement)
        self._rest = (arrangement, position + 1, ()) if position + 2 < n else None  # bars are for one position only
        if (400 + 2 * n) * len(self._heap) > MAX_FRONTIER_BYTES:
            raise FrontierFullError
        return True

    def _push(self, arrangement: Ints, shared: int, barred: tuple[int, ...]) -> None:
        score = float(self._costs[np.arange(len(arrangement)), arrangement].sum())
        self._ticket -= 1
        heapq.heappush(self._heap, (score, self._ticket, arrangement, shared, barred))


def allowed_minimiser(polytope: Polytope, G: Floats, allowed: Bools) -> Ints:
    """`Polytope.minimiser` among the allowed vertices. Even for numbers, that is an assignment problem."""
    costs = np.where(allowed, _costs(polytope, G), np.inf)
    return cheapest_arrangement(costs, polytope.rising)


def is_in_hull(point: Floats, vectors: Floats) -> bool:
    """Whether the point is in L: that is, equal to W·vectors for a doubly stochastic W.

    A large case that cannot be decided at once passes: no bound depends on where Frank–Wolfe starts.
    """
    if sorted(point.tolist()) == sorted(vectors.tolist()):
        return True
    from scipy import sparse
    from scipy.optimize import linprog

    n = len(vectors)
    centre = vectors.mean(axis=0)
    ranges = np.ptp(vectors, axis=0)
    scale = np.where(ranges > 0, ranges, np.abs(centre) + 1)
    each = sparse.eye_array(n)
    row_sums = sparse.kron(each, np.ones((1, n)))
    column_sums = sparse.kron(np.ones((1, n)), each)
    combinations = sparse.kron(each, ((vectors - centre) / scale).T)
    equations: Any = sparse.vstack([row_sums, column_sums, combinations])
    targets = np.append(np.ones(2 * n), np.clip((point - centre) / scale, -2, 2))
    found = linprog(np.zeros(n * n), A_eq=equations, b_eq=targets, options={"time_limit": _SECONDS_TO_DECIDE})
    return bool(found.status != _INFEASIBLE)


def _costs(polytope: Polytope, G: Floats) -> Floats:
    """What each position adds to XᵀG with each kind."""
    return G.reshape(polytope.n, polytope.m) @ polytope.kind_values.T


def _cheapest_departure(costs: Floats, arrangement: Ints, position: int, barred: tuple[int, ...]) -> Ints | None:
    """The cheapest arrangement that agrees with this one before ``position``, and has no ``barred`` kind there."""
    rest = arrangement[position:]
    is_allowed = np.ones(costs.shape[1], dtype=bool)
    is_allowed[list(barred)] = False
    if not is_allowed[rest].any():
        return None
    table = costs[position:].copy()
    table[0, ~is_allowed] = np.inf
    return np.concatenate([arrangement[:position], cheapest_arrangement(table, rest)])


def cheapest_arrangement(costs: Floats, kinds: Ints) -> Ints:
    """These kinds, one for each row of ``costs``, in the order of least total cost."""
    from scipy.optimize import linear_sum_assignment

    _, columns = linear_sum_assignment(costs[:, kinds])
    return kinds[columns]
