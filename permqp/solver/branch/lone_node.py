"""Tuning the prices of one node of numbers, apart from any tree, for a caller that proves the bound by itself.

Nothing is struck out on the way, so the last prices show all that is reported. No entry of R may be beyond 1.
"""

import math

from permqp.problem.arrays import Floats, Ints
from permqp.solver.branch import parameters
from permqp.solver.branch.hungarian import DUALS, assign
from permqp.solver.branch.own_shifts.bound import write_costs
from permqp.solver.branch.own_shifts.newton import improve_prices
from permqp.solver.branch.own_shifts.node import MINIMUM, PREDICTED_GAIN, PricedNode
from permqp.solver.branch.own_shifts.quadratic import invert, minimise
from permqp.solver.compiled.jit import helper, kernel
from permqp.solver.compiled.references import reference

_OF_THE_VALUES = 2  # their row of the prices
_LARGEST_IN_R = 1.0
# Far more than any vertex can gain, since R, the linear term and the values are all within 1.
_PENALTY = 1e7


@kernel
def tune(node: PricedNode, rows: Floats, links: Ints, k: int, cutoff: float, smoothing: float, finest: float) -> float:
    """Improve the prices until their bound passes the cutoff or settles. Returns it, or NaN if they fail.

    The smoothing halves whenever a step predicts little, until it loses only the share ``finest`` of the slack.
    Leaves y, W and the reduced costs in the node, and the assignment's duals in ``rows``.
    """
    node_at = reference(node)
    steps_left = parameters.MOST_ROOT_STEPS
    is_definite = minimise(node_at, k, _LARGEST_IN_R)
    while is_definite:
        bound = _bound(node_at, rows, links, k)
        if bound > cutoff:
            return bound
        invert(node_at, k)
        if steps_left == 0:
            return bound
        steps_left -= 1
        is_definite, _ = improve_prices(node_at, k, smoothing, _LARGEST_IN_R)
        if node.scalars[PREDICTED_GAIN] < parameters.ROOT_SETTLED * smoothing * k:
            if smoothing * k < finest * (cutoff - bound):
                steps_left = 0
            smoothing /= 2
    return math.nan


@helper
def _bound(node: PricedNode, rows: Floats, links: Ints, k: int) -> float:
    """A pair that is struck out costs a penalty, and not infinity, so that duals also show when no vertex is left."""
    write_costs(node, k)
    bound = node.scalars[MINIMUM]
    for b in range(k):
        rows[DUALS, b] = 0.0
        bound += node.prices[_OF_THE_VALUES, b]
        for a in range(k):
            node.costs[a, b] = min(node.costs[a, b], _PENALTY)
    return float(bound + assign(node.costs, k, rows, links))
