"""The bound that the prices prove, for a node and for each pair of a position and a value.

For any y on the plane, with ρ the gradient at y of what the prices leave of f,

    f(x) = constant + (x − y)ᵀS(x − y) − yᵀSy + ρᵀx + what the positions pay for their values.

The second term is not negative, since S is definite. ρᵀx is at least −‖ρ‖·‖x‖, and ρ would be 0 if y were exact.
The last is at least the cheapest assignment. So neither y nor the prices need be accurate.
"""

import math

from permqp.solver.branch.hungarian import COLUMN_OF_ROW, DUALS, ROW_OF_COLUMN, assign
from permqp.solver.branch.own_shifts.algebra import factorise
from permqp.solver.branch.own_shifts.node import CONSTANT, LINEAR_LEFT, LINEAR_SIZE, RADIUS, S_Y, PricedNode
from permqp.solver.branch.own_shifts.quadratic import block_row, largest_in_S, rounding_share
from permqp.solver.branch.sizes import features_of, length_of
from permqp.solver.branch.workspace import Scratch
from permqp.solver.compiled.jit import helper
from permqp.solver.compiled.lanes import counting, entry, if_below, least, lesser, load, splat, store
from permqp.solver.compiled.padding import LANES

# Rises are cut by this share, which is far more than the rounding of their last sums. What the reduced costs lose by
# cancellation is in the node's allowance already. W is the inverse of S with its diagonal lowered, so it errs on the
# large side, and the rises on the small.
_SAFETY_CUT = 1e-9


@helper
def proved_bound(node: PricedNode, scratch: Scratch, k: int, largest_in_R: float) -> float:
    """Infinite if the open pairs allow no vertex; NaN if the prices are not fit to use. Leaves the reduced costs."""
    m = length_of(node)
    features = features_of(node)
    share = rounding_share(k, m)
    largest = largest_in_S(node, k, largest_in_R)
    ySy, residual, length_of_y = _complete_and_assess_y(node, k)
    radius = node.scalars[RADIUS]
    reach = radius + length_of_y

    # ``size`` adds up the sizes of all the terms, of which rounding can lose that share.
    paid_for_values = 0.0
    size = abs(node.scalars[CONSTANT])
    for a in range(k):
        paid_for_values += node.prices[features, a]
        size += abs(node.prices[features, a])
        for t in range(features - m, features):
            size += abs(node.prices[t, a]) * reach
    size += (largest * reach + node.scalars[LINEAR_SIZE]) * reach
    if not size + abs(ySy) + residual < 1e100:
        return math.nan

    write_costs(node, k)
    for b in range(k):
        scratch.rows[DUALS, b] = 0.0
    assigned = assign(node.costs, k, scratch.rows, scratch.links)
    for b in range(k):
        size += abs(scratch.rows[DUALS, b])
    return float(node.scalars[CONSTANT] - ySy - residual * radius + paid_for_values - share * size + assigned)


@helper
def write_costs(node: PricedNode, k: int) -> None:
    """What each position pays for each value, less that value's own price. Infinite if the pair is struck out."""
    features = features_of(node)
    store(node.prices, features, k, 0.0)  # the padding
    for a in range(k):
        for b in range(0, k, LANES):
            cost = 0.0 - load(node.prices, features, b)
            for t in range(features):
                cost += entry(node.prices, t, a) * load(node.features, t, b)
            store(node.costs, a, b, if_below(load(node.pairs, a, b), math.inf, cost, math.inf))


@helper
def _complete_and_assess_y(node: PricedNode, k: int) -> tuple[float, float, float]:
    """Give y its last position, which `bound_pairs` needs. Returns yᵀSy, ‖ρ‖ and ‖y‖ on the plane.

    They are computed from S itself, so an error in its factor loses no proof.
    """
    m = length_of(node)
    last = k - 1
    y = node.y
    prices = node.prices
    on_plane = node.on_plane
    for j in range(0, m * last, LANES):  # first Ry
        product = splat(0.0)
        for s in range(m):
            for a in range(last):
                product += entry(y, s, a) * load(node.R, s * last + a, j)
        store(on_plane, S_Y, j, product)
    for t in range(features_of(node) - m):  # then less the shifts, half on each side of the diagonal
        for side in range(2):
            s = node.components[t, side]
            r = node.components[t, 1 - side]
            summed = 0.0
            for a in range(last):
                summed += y[r, a]
            for a in range(last):
                on_plane[S_Y, s * last + a] -= (prices[t, a] * y[r, a] + prices[t, last] * summed) / 2
    ySy = 0.0
    squared_residual = 0.0
    squared_length = 0.0
    for s in range(m):
        summed = 0.0
        for a in range(last):
            i = s * last + a
            ySy += y[s, a] * on_plane[S_Y, i]
            squared_residual += (on_plane[LINEAR_LEFT, i] + 2 * on_plane[S_Y, i]) ** 2
            squared_length += y[s, a] ** 2
            summed += y[s, a]
        y[s, last] = -summed  # so that y is on the plane
    return ySy, math.sqrt(squared_residual), math.sqrt(squared_length)


@helper
def add_shortest_paths(node: PricedNode, scratch: Scratch, k: int) -> None:
    """A position that takes another's value sends that one looking, and so on, until one takes the value left over.

    Floyd's method finds the cheapest such chain, which is added to each reduced cost.
    """
    paths = node.paths
    costs = node.costs
    for b in range(k):
        holder = scratch.links[ROW_OF_COLUMN, b]
        for c in range(0, k, LANES):
            store(paths, b, c, load(costs, holder, c))
    for via in range(k):
        for c in range(0, k, LANES):
            onward = load(paths, via, c)
            for b in range(k):
                store(paths, b, c, lesser(entry(paths, b, via) + onward, load(paths, b, c)))
    for a in range(k):
        left_over = scratch.links[COLUMN_OF_ROW, a]
        for b in range(k):
            costs[a, b] += entry(paths, b, left_over)


@helper
def bound_pairs(node: PricedNode, k: int, bound: float, cutoff: float) -> float:
    """Raise each pair's bound, and strike out those that reach the cutoff. Returns the bound that they give the node.

    With the value w at position a, the assignment rises by at least the reduced cost, and (x − y)ᵀS(x − y) is at least
    (w − yₐ)ᵀWₐₐ⁻¹(w − yₐ). Every vertex uses one pair of each line, so the least on any line bounds the node.
    """
    m = length_of(node)
    first_single = features_of(node) - m
    block = node.paths  # Wₐₐ, and from the column LANES on, each w − yₐ
    node_bound = bound
    for a in range(k):
        trace = 0.0
        for s in range(m):
            trace += node.W[block_row(node, s, s) + a, a]
        for s in range(m):
            for b in range(0, k, LANES):
                store(block, s, LANES + b, load(node.features, first_single + s, b) - entry(node.y, s, a))
            for r in range(m):
                block[s, r] = node.W[block_row(node, s, r) + a, a] + (_SAFETY_CUT * trace if r == s else 0.0)
        solved_rows = m if factorise(block, m, LANES + k) else 0  # if it fails, the reduced costs alone count

        least_in_row = splat(math.inf)
        for b in range(0, k, LANES):
            rise = load(node.costs, a, b)
            for s in range(solved_rows):
                rise += load(block, s, LANES + b) * load(block, s, LANES + b)
            from_prices = bound + (1 - _SAFETY_CUT) * rise
            known = load(node.pairs, a, b)
            higher = if_below(known, from_prices, from_prices, known)
            pairs = if_below(higher, cutoff, higher, math.inf)
            store(node.pairs, a, b, pairs)
            least_in_row = lesser(pairs, least_in_row)
        node_bound = max(node_bound, least(least_in_row))

    for b in range(0, k, LANES):
        least_in_columns = splat(math.inf)
        for a in range(k):
            least_in_columns = lesser(load(node.pairs, a, b), least_in_columns)
        # The greatest of these, without the padding, is minus the least of their negatives.
        negated = if_below(counting(b), k, 0.0 - least_in_columns, math.inf)
        node_bound = max(node_bound, -least(negated))
    return node_bound
