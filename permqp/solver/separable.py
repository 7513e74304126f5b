"""If no position's term of F depends on another position, as with a diagonal N, one assignment is the whole search.

On the plane, N is then diagonal in every form that differs from it by constants in rows and columns. So the test is
made on R, which has lost those. What does not fit is subtracted from the bound.
"""

import numpy as np

from permqp.problem.arrays import Floats, Ints
from permqp.solver.polytope.assignments import cheapest_arrangement
from permqp.solver.prepare.prepared import Prepared
from permqp.solver.run import Run
from permqp.solver.setting_up import attended


def solve_if_separable(run: Run) -> None:
    """Offer the best ordering, and raise the bound to it. Any other problem is left as it is."""
    prepared = run.prepared
    if prepared.polytope.n < 3 or run.bound >= run.incumbent.value - prepared.proof_margin:
        return
    own_blocks, misfit = _diagonal_part(prepared)
    if misfit > prepared.rounding / 2:
        return
    best = attended(lambda: _cheapest(prepared, own_blocks), prepared.problem, run.checkpoint)
    value = prepared.value(best)
    run.offer(best, value)
    run.forgo_near_ties_if_far_from_zero()
    run.raise_bound(value - 2 * misfit)  # valid: no vertex costs less, and f is within the misfit of the cost


def _diagonal_part(prepared: Prepared) -> tuple[Floats, float]:
    """The blocks Dᵢ with which Σ uᵢᵀDᵢuᵢ would equal uᵀRu on the plane; and the most by which the two differ on Ω."""
    values = prepared.form.values
    n, m = values.shape
    R = prepared.form.R.reshape(n, m, n, m)
    positions = np.arange(n)
    diagonal = R[positions, :, positions]
    # Taking the means of rows and of columns from D leaves Dᵢ − (Dᵢ + Dⱼ)/n + ΣD/n², without the first unless i = j.
    total = diagonal.sum(axis=0) * n / (n - 1)
    own_blocks = (diagonal - total / n**2) * n / (n - 2)
    shares = own_blocks / n - total / (2 * n**2)
    rest = R + shares[:, :, None] + shares.transpose(1, 0, 2)
    rest[positions, :, positions] -= own_blocks
    return own_blocks, float(np.linalg.norm(rest) * np.sum(values**2))


def _cheapest(prepared: Prepared, own_blocks: Floats) -> Ints:
    polytope = prepared.polytope
    values = polytope.kind_values
    squares = values[:, :, None] * values[:, None, :]
    costs = own_blocks.reshape(polytope.n, -1) @ squares.reshape(len(values), -1).T
    costs += prepared.form.q.reshape(polytope.n, -1) @ values.T
    if prepared.allowed is not None:
        costs[~prepared.allowed] = np.inf
    return cheapest_arrangement(costs, polytope.rising)
