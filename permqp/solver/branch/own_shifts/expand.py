"""One node: tune the parent's prices for a few steps, each of which gives a valid bound, then split."""

import math

from permqp.solver.branch import effort, parameters
from permqp.solver.branch.children import is_allowed, raise_children, strike
from permqp.solver.branch.own_shifts.bound import add_shortest_paths, bound_pairs, proved_bound
from permqp.solver.branch.own_shifts.newton import improve_prices
from permqp.solver.branch.own_shifts.node import CONSTANT, LINEAR, LINEAR_SIZE, PREDICTED_GAIN, RADIUS, PricedNode
from permqp.solver.branch.own_shifts.quadratic import invert, minimise
from permqp.solver.branch.own_shifts.split import split
from permqp.solver.branch.sizes import features_of, length_of
from permqp.solver.branch.workspace import KernelForm, Scratch, Stack
from permqp.solver.compiled.jit import helper
from permqp.solver.compiled.lanes import entry, store


@helper
def expand_with_own_shifts(
    form: KernelForm, stack: Stack, scratch: Scratch, node: PricedNode, depth: int, k: int, cutoff: float, steps: int
) -> tuple[float, int]:
    """Prune the node or list its children. Returns its bound (NaN if the prices failed), and the effort spent."""
    take_values(form, stack, node, depth, k)
    take_function(form, stack, node, depth, k)
    take_prices(stack, node, depth, k)
    spent = effort.of_taking_prices(k)

    m = length_of(form)
    unknowns = (features_of(node) + 1) * k
    largest_in_R = max(form.lambda_max, -form.lambda_min)
    smoothing = stack.smoothing[depth]
    bound = -math.inf
    bound_from_pairs = -math.inf
    node.scalars[PREDICTED_GAIN] = 0.0
    is_definite = minimise(node, k, largest_in_R)
    while True:
        if not is_definite:
            return math.nan, spent
        latest_bound = proved_bound(node, scratch, k, largest_in_R)
        if math.isnan(latest_bound):
            return math.nan, spent
        spent += effort.of_a_priced_bound(k)
        bound = max(bound, latest_bound)
        if bound >= cutoff:
            return bound, spent

        invert(node, k)
        if k <= parameters.MOST_FOR_PATHS:
            add_shortest_paths(node, scratch, k)
        bound_from_pairs = max(bound_from_pairs, bound_pairs(node, k, latest_bound, cutoff))
        if bound_from_pairs >= cutoff:
            return bound_from_pairs, spent
        if steps == 0:
            break

        if depth > 0:  # the root's smoothing is set from outside
            of_parent = parameters.SMOOTHING_OF_PARENT * stack.smoothing[depth]
            smoothing = min(smoothing, of_parent + parameters.SMOOTHING_OF_SLACK * (cutoff - bound) / k)
        is_definite, trials = improve_prices(node, k, smoothing, largest_in_R)
        spent += effort.of_a_tuning_step(k, m, unknowns, trials)
        may_reach_cutoff = latest_bound + parameters.HOPE * node.scalars[PREDICTED_GAIN] >= cutoff
        steps = steps - 1 if may_reach_cutoff else 0

    slack = min(cutoff - bound, 1e100)
    stack.smoothing[depth] = min(slack / k, parameters.SMOOTHING_GROWTH * smoothing)
    split(form, stack, node, depth, k, bound, slack)
    raise_children(stack, depth, bound_from_pairs)
    hand_down(stack, node, depth, k)
    return bound, spent


# A node's problem and prices, copied from the stack to a `PricedNode` and back.


@helper
def take_values(form: KernelForm, stack: Stack, node: PricedNode, depth: int, k: int) -> None:
    """The values' mean and features, and the pairs that are still open."""
    m = length_of(form)
    left = stack.left[depth]
    squares = 0.0
    for s in range(m):
        summed = 0.0
        for b in range(k):
            summed += form.kind_values[left[b], s]
            squares += form.kind_values[left[b], s] ** 2
        node.mean[s] = summed / k
    node.scalars[RADIUS] = math.sqrt(squares)
    for t in range(features_of(node)):
        s = node.components[t, 0]
        r = node.components[t, 1]
        for b in range(k):
            second_factor = 1.0 if r == m else form.kind_values[left[b], r] - node.mean[r]
            node.features[t, b] = (form.kind_values[left[b], s] - node.mean[s]) * second_factor
        store(node.features, t, k, 0.0)  # the padding
    for a in range(k):
        position = stack.free[depth, a]
        for b in range(k):
            node.pairs[a, b] = -math.inf if is_allowed(stack, depth, position, left[b]) else math.inf
        store(node.pairs, a, k, math.inf)  # the padding is struck out


@helper
def take_function(form: KernelForm, stack: Stack, node: PricedNode, depth: int, k: int) -> None:
    """f on the plane, around the point at which every position has the mean value.

    The plane's axes are eₐ − e_last. So each entry of R there is its own, less those in the last position's row and
    column, plus the corner; and each slope is its own, less the last position's.
    """
    m = length_of(form)
    free = stack.free[depth]
    last = k - 1
    constant = stack.constant[depth]
    linear_size = 0.0
    for s in range(m):
        last_row = free[last] * m + s
        last_slope = 0.0
        for a in range(last, -1, -1):  # the last position first, since the others need its slope
            row = free[a] * m + s
            R_mean = 0.0
            for r in range(m):
                row_sum = entry(form.R, row, free[last] * m + r)
                in_last_column = row_sum - entry(form.R, last_row, free[last] * m + r)
                for other in range(last):
                    own = entry(form.R, row, free[other] * m + r)
                    row_sum += own
                    if a < last:
                        in_last_row = entry(form.R, last_row, free[other] * m + r)
                        node.R[s * last + a, r * last + other] = own - in_last_row - in_last_column
                R_mean += row_sum * node.mean[r]
            constant += node.mean[s] * (stack.linear[depth, row] + R_mean)
            linear_size += abs(stack.linear[depth, row])
            if a == last:
                last_slope = stack.linear[depth, row] + 2 * R_mean
            else:
                node.on_plane[LINEAR, s * last + a] = stack.linear[depth, row] + 2 * R_mean - last_slope
    node.scalars[CONSTANT] = constant
    node.scalars[LINEAR_SIZE] = linear_size


@helper
def take_prices(stack: Stack, node: PricedNode, depth: int, k: int) -> None:
    """Those of the positions that are still free, and of the values that are left."""
    features = features_of(node)
    for a in range(k):
        for t in range(features):
            node.prices[t, a] = stack.prices[depth, t, stack.free[depth, a]]
        node.prices[features, a] = stack.prices[depth, features, stack.left[depth, a]]
    _move_origin(node, k, 1.0)


@helper
def hand_down(stack: Stack, node: PricedNode, depth: int, k: int) -> None:
    """Leave the prices, the minimiser and the pairs struck out for the node's children."""
    m = length_of(node)
    features = features_of(node)
    radius = node.scalars[RADIUS]
    _move_origin(node, k, -1.0)
    for a in range(k):
        position = stack.free[depth, a]
        for t in range(features):
            stack.prices[depth, t, position] = node.prices[t, a]
        stack.prices[depth, features, stack.left[depth, a]] = node.prices[features, a]
        for s in range(m):
            # Poor prices put y far away, where the rounding of a bound with one shift would pass its allowance.
            stack.y[depth, position * m + s] = max(-radius, min(radius, node.y[s, a] + node.mean[s]))
        for b in range(k):
            if node.pairs[a, b] == math.inf:
                strike(stack, depth, position, stack.left[depth, b])


@helper
def _move_origin(node: PricedNode, k: int, direction: float) -> None:
    """To the node's mean (1), or back (−1). The stack's prices measure values from 0, so that a child can take them."""
    first_single = features_of(node) - length_of(node)
    for t in range(first_single):
        s = node.components[t, 0]
        r = node.components[t, 1]
        for a in range(k):
            node.prices[first_single + s, a] += direction * node.prices[t, a] * node.mean[r]
            node.prices[first_single + r, a] += direction * node.prices[t, a] * node.mean[s]
