"""What the prices leave of f: a convex quadratic on the plane, with its minimiser y and its inverse W."""

import math

from permqp.solver.branch.own_shifts.algebra import add_products, factorise
from permqp.solver.branch.own_shifts.node import LINEAR, LINEAR_LEFT, LOG_DET, MINIMUM, PricedNode
from permqp.solver.branch.sizes import features_of, length_of
from permqp.solver.compiled.jit import helper
from permqp.solver.compiled.lanes import counting, entry, if_below, load, splat, store
from permqp.solver.compiled.padding import LANES, SPARE_ROWS

_ULP = 2.0**-52


@helper
def block_row(node: PricedNode, s: int, r: int) -> int:
    """The row of ``node.W`` at which the block of components s and r begins."""
    sides = length_of(node) + 1
    block_height = (len(node.W) - SPARE_ROWS) // (sides * sides)
    return (s * sides + r) * block_height


@helper
def rounding_share(k: int, m: int) -> float:
    """The share of its terms' size that covers the error of any sum or factor at a node."""
    return 4 * (k * m + 2) ** 2 * _ULP


@helper
def largest_in_S(node: PricedNode, k: int, largest_in_R: float) -> float:
    """The most that an entry of S can be: on the plane, it is made of four of R's and two shifts."""
    largest_shift = 0.0
    for t in range(features_of(node) - length_of(node)):
        for a in range(k):
            largest_shift = max(largest_shift, abs(node.prices[t, a]))
    return 4 * largest_in_R + 2 * largest_shift


@helper
def minimise(node: PricedNode, k: int, largest_in_R: float) -> bool:
    """Find y, and the least value. False unless S is positive definite beyond doubt.

    That is, Cholesky's method must succeed even when all that rounding could add is taken off the diagonal.
    """
    m = length_of(node)
    last = k - 1
    order = m * last
    first, width = _coordinate_columns(k, m)
    share = rounding_share(k, m)
    largest = largest_in_S(node, k, largest_in_R)
    S = node.factor
    _write_what_is_left(node, k)
    for s in range(m):
        for a in range(last):
            i = s * last + a
            S[i, i] -= share * largest
            # Beside S go the linear term, and the axis eₐ − e_last in the positions' own coordinates.
            for j in range(0, m * width, LANES):
                store(S, i, first + j, 0.0)
            S[i, order] = node.on_plane[LINEAR_LEFT, i]
            S[i, first + s * width + a] = 1.0
            S[i, first + s * width + last] = -1.0
    if not factorise(S, order, first + m * width):
        return False

    minimum = 0.0
    log_det = 0.0
    for i in range(order):
        minimum -= entry(S, i, order) ** 2 / 4
        log_det += 2 * math.log(entry(S, i, i))
    node.scalars[MINIMUM] = minimum
    node.scalars[LOG_DET] = log_det
    for s in range(m):
        for a in range(0, k, LANES):
            solved = splat(0.0)
            for i in range(order):
                solved += entry(S, i, order) * load(S, i, first + s * width + a)
            store(node.y, s, a, -0.5 * solved)
    return True


@helper
def invert(node: PricedNode, k: int) -> None:
    """W, from the coordinates that `minimise` solved for."""
    m = length_of(node)
    order = m * (k - 1)
    first, width = _coordinate_columns(k, m)
    for s in range(m):
        for r in range(m):
            top = block_row(node, s, r)
            for a in range(k):
                for b in range(0, k, LANES):
                    store(node.W, top + a, b, 0.0)
            for a in range(0, k, 4):
                add_products(node.W, top + a, 0, k, 1.0, node.factor, order, first + s * width + a, first + r * width)


@helper
def _coordinate_columns(k: int, m: int) -> tuple[int, int]:
    """Where the coordinates begin in ``node.factor``, and the width of each component's. Both are whole lanes."""
    first = (m * (k - 1) + LANES) // LANES * LANES
    width = (k + LANES - 1) // LANES * LANES
    return first, width


@helper
def _write_what_is_left(node: PricedNode, k: int) -> None:
    """Put S in the factor's place, and the linear term that the prices leave in its row."""
    m = length_of(node)
    last = k - 1
    S = node.factor
    prices = node.prices
    first_single = features_of(node) - m
    for i in range(m * last):
        for j in range(0, m * last, LANES):
            store(S, i, j, load(node.R, i, j))
    for t in range(first_single):
        for side in range(2):  # half on each side of the diagonal
            s = node.components[t, side]
            r = node.components[t, 1 - side]
            for a in range(last):  # every axis moves the last position, so its shift comes off the whole block
                for b in range(0, last, LANES):
                    taken = if_below(counting(b), last, prices[t, last] / 2, 0.0)
                    store(S, s * last + a, r * last + b, load(S, s * last + a, r * last + b) - taken)
            for a in range(last):
                S[s * last + a, r * last + a] -= prices[t, a] / 2
    for s in range(m):
        t = first_single + s
        for a in range(last):
            i = s * last + a
            node.on_plane[LINEAR_LEFT, i] = node.on_plane[LINEAR, i] - prices[t, a] + prices[t, last]
