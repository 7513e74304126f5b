"""The bound at one node, when the values are numbers."""

import math

import numpy as np

from permqp.problem.arrays import Floats, Ints
from permqp.solver.branch import parameters
from permqp.solver.branch.workspace import KernelForm, Scratch, Stack
from permqp.solver.compiled.jit import helper
from permqp.solver.compiled.lanes import entry, if_below, load, splat, store
from permqp.solver.compiled.padding import LANES

# Rows of ``Scratch.rows``, each with one entry for each free position.
VALUES, SORTED_GRADIENT, _LINEAR, _GRADIENT, _TARGET = range(5)
# The three points of a step. A "product" is (R − λI) times its point.
_POINT, _POINT_PRODUCT, _AHEAD, _AHEAD_PRODUCT, _NEXT, _NEXT_PRODUCT = range(5, 11)
# These serve one helper at a time.
_WORK, _POOL_TOTALS, _POOL_SIZES = range(11, 14)
# Rows of ``Scratch.indices``: the order of SORTED_GRADIENT, and that of the last sort.
BY_GRADIENT, _ORDER = range(2)
# Unsigned indices spare Numba its check for counting from the end.
_ONE = np.uint64(1)


@helper
def bound_numbers(
    form: KernelForm, stack: Stack, scratch: Scratch, depth: int, k: int, cutoff: float
) -> tuple[float, int]:
    """Accelerated projected gradient steps from the parent's point, each of which gives a valid bound.

    Returns the highest bound and the number of steps. Leaves that bound's gradient in the scratch space.
    """
    rows = scratch.rows
    order = scratch.indices[_ORDER]
    shift = stack.lambda_min[depth]
    constant = _begin(form, stack, scratch, depth, k)
    steepest = 2 * (stack.lambda_max[depth] - shift)
    # The worst curvature is seldom met, so steps start longer and shorten only when they meet it.
    stiffness = parameters.FIRST_STIFFNESS * steepest
    bound = -math.inf
    lowest_value = math.inf  # of the convex function, at any point so far
    momentum = 1.0
    steps = 0
    while True:
        steps += 1
        tangent_bound = constant + _least_of_tangent(scratch, k)
        if tangent_bound > bound:
            bound = tangent_bound
            if bound >= cutoff:
                return bound, steps
            for a in range(k):
                rows[SORTED_GRADIENT, a] = rows[_GRADIENT, order[a]]
                scratch.indices[BY_GRADIENT, a] = order[a]
        # Once a point is below the cutoff, no step can prune. Go on only while that sharpens the children's bounds.
        is_sharp_enough = lowest_value - bound < parameters.SHARP_ENOUGH * (cutoff - lowest_value)
        if steps >= parameters.MOST_STEPS or (steps >= parameters.FEWEST_STEPS and is_sharp_enough):
            break

        # A longer step would throw the point so far that projecting it back loses digits.
        largest_slope = max(-rows[_GRADIENT, order[0]], rows[_GRADIENT, order[k - 1]])
        length = 1 / max(stiffness, 0.02 * largest_slope, 1e-300)
        for a in range(k):
            rows[_TARGET, a] = rows[_AHEAD, a] - length * rows[_GRADIENT, a]
        _project_target(scratch, k, rows[_NEXT])
        _multiply(form.R, stack.free[depth], k, shift, rows, _NEXT, _NEXT_PRODUCT)
        value, curvature, momentum = _advance(rows, k, momentum)
        lowest_value = min(lowest_value, constant + value)
        stiffness = min(steepest, max(stiffness, 3 * curvature))
    for a in range(k):
        stack.y[depth, stack.free[depth, a]] = rows[_POINT, a]
    return bound, steps


@helper
def _begin(form: KernelForm, stack: Stack, scratch: Scratch, depth: int, k: int) -> float:
    """Set the first point, and return the constant of the shifted function."""
    rows = scratch.rows
    free = stack.free[depth]
    squares = 0.0
    for a in range(k):
        rows[VALUES, a] = form.kind_values[stack.left[depth, a], 0]
        rows[_LINEAR, a] = stack.linear[depth, free[a]]
        rows[_TARGET, a] = stack.y[depth, free[a]]
        squares += rows[VALUES, a] * rows[VALUES, a]
    _project_target(scratch, k, rows[_POINT])
    _multiply(form.R, free, k, stack.lambda_min[depth], rows, _POINT, _POINT_PRODUCT)
    for a in range(k):
        rows[_AHEAD, a] = rows[_POINT, a]
        rows[_AHEAD_PRODUCT, a] = rows[_POINT_PRODUCT, a]
    return float(stack.constant[depth] + stack.lambda_min[depth] * squares)


@helper
def _least_of_tangent(scratch: Scratch, k: int) -> float:
    """Over the vertices, at the point ahead. The largest value goes where the gradient is least, and so on."""
    rows = scratch.rows
    order = scratch.indices[_ORDER]
    total = 0.0
    for a in range(k):
        rows[_GRADIENT, a] = rows[_LINEAR, a] + 2 * rows[_AHEAD_PRODUCT, a]
        total -= rows[_AHEAD, a] * rows[_AHEAD_PRODUCT, a]
    _sort(rows, _GRADIENT, k, order)
    for a in range(k):
        total += rows[_GRADIENT, order[a]] * rows[VALUES, k - 1 - a]
    return total


@helper
def _advance(rows: Floats, k: int, momentum: float) -> tuple[float, float, float]:
    """Move to the next point and look ahead of it. Returns its value, the curvature met, and the momentum."""
    value = 0.0
    uphill = 0.0
    squared_length = 1e-300
    curved = 0.0
    for a in range(k):
        change = rows[_NEXT, a] - rows[_AHEAD, a]
        value += rows[_NEXT, a] * (rows[_LINEAR, a] + rows[_NEXT_PRODUCT, a])
        uphill -= change * (rows[_NEXT, a] - rows[_POINT, a])
        squared_length += change * change
        curved += change * (rows[_NEXT_PRODUCT, a] - rows[_AHEAD_PRODUCT, a])
    previous_momentum = 1.0 if uphill > 0 else momentum
    momentum = (1 + math.sqrt(1 + 4 * previous_momentum * previous_momentum)) / 2
    carry = (previous_momentum - 1) / momentum
    for a in range(k):
        point = rows[_NEXT, a]
        product = rows[_NEXT_PRODUCT, a]
        rows[_AHEAD, a] = point + carry * (point - rows[_POINT, a])
        rows[_AHEAD_PRODUCT, a] = product + carry * (product - rows[_POINT_PRODUCT, a])
        rows[_POINT, a] = point
        rows[_POINT_PRODUCT, a] = product
    return value, curved / squared_length, momentum


@helper
def _multiply(R: Floats, free: Ints, k: int, shift: float, rows: Floats, point: int, product: int) -> None:
    """The row ``product`` becomes (R − shift·I) times the row ``point``. Whole rows of R are quicker than parts."""
    for j in range(0, R.shape[1], 2 * LANES):
        first_lanes = splat(0.0)
        second_lanes = splat(0.0)
        for a in range(k):
            first_lanes += entry(rows, point, a) * load(R, free[a], j)
            second_lanes += entry(rows, point, a) * load(R, free[a], j + LANES)
        store(rows, _WORK, j, first_lanes)
        store(rows, _WORK, j + LANES, second_lanes)
    for a in range(k):
        rows[product, a] = rows[_WORK, free[a]] - shift * rows[point, a]


@helper
def _sort(rows: Floats, keys: int, k: int, order: Ints) -> None:
    """Sort by counting the smaller keys: k² comparisons, but in lanes and with no branch to mispredict."""
    for j in range(0, k, 2 * LANES):
        first_lanes = splat(0.0)
        second_lanes = splat(0.0)
        for a in range(k):
            first_lanes += if_below(entry(rows, keys, a), load(rows, keys, j), 1.0, 0.0)
            second_lanes += if_below(entry(rows, keys, a), load(rows, keys, j + LANES), 1.0, 0.0)
        store(rows, _WORK, j, first_lanes)
        store(rows, _WORK, j + LANES, second_lanes)
    vacant = k
    for a in range(k):
        order[a] = vacant
    for a in range(k):
        rank = np.uint64(entry(rows, _WORK, a))
        while order[rank] != vacant:  # equal keys take the places that follow
            rank += _ONE
        order[rank] = a


@helper
def _project_target(scratch: Scratch, k: int, nearest: Floats) -> None:
    """The point of the permutohedron nearest to the target, by sorting and pooling adjacent violators.

    In sorted order, the target's excess over the values must rise. Where it does not, neighbours share their mean.
    """
    target = scratch.rows[_TARGET]
    values = scratch.rows[VALUES]
    totals = scratch.rows[_POOL_TOTALS]
    sizes = scratch.rows[_POOL_SIZES]
    order = scratch.indices[_ORDER]
    _sort(scratch.rows, _TARGET, k, order)
    # The first pool has a mean of −∞, so that nothing pools with it.
    totals[0] = -1.0
    sizes[0] = 0.0
    pools = _ONE
    for a in range(k):
        total = target[order[a]] - values[a]
        size = 1.0
        while totals[pools - _ONE] * size > total * sizes[pools - _ONE]:
            pools -= _ONE
            total += totals[pools]
            size += sizes[pools]
        totals[pools] = total
        sizes[pools] = size
        pools += _ONE
    pool = _ONE
    filled = 0.0
    for a in range(k):
        nearest[order[a]] = target[order[a]] - totals[pool] / sizes[pool]
        # On to the next pool once this one is full. An `if` here would be mispredicted half the time.
        filled += 1
        is_full = filled == sizes[pool]
        pool += np.uint64(is_full)
        filled *= not is_full
