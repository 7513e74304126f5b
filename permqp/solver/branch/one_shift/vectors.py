"""One node of the search when the values are vectors: Frank–Wolfe steps, each of which solves an assignment."""

import math

from permqp.problem.arrays import Floats
from permqp.solver.branch import parameters
from permqp.solver.branch.children import (
    FOR_REAL,
    ON_TRIAL,
    add_child,
    is_allowed,
    is_leader,
    rule_of_line,
    subtree_size,
)
from permqp.solver.branch.hungarian import DUALS, ROW_OF_COLUMN, ROWS_USED, assign
from permqp.solver.branch.orbits import NO_POSITION, lowest_head, position_to_fill
from permqp.solver.branch.sizes import length_of
from permqp.solver.branch.workspace import KernelForm, Scratch, Stack
from permqp.solver.compiled.jit import helper

# Rows of ``Scratch.rows``, after those that `assign` uses. A "product" is (R − λI) times a point.
_Y_PRODUCT, _Z, _Z_PRODUCT = range(ROWS_USED, ROWS_USED + 3)


@helper
def bound_vectors(
    form: KernelForm, stack: Stack, scratch: Scratch, depth: int, k: int, cutoff: float
) -> tuple[float, int]:
    """Returns the highest bound and the number of steps. Leaves that bound's reduced costs in the scratch space."""
    m = length_of(form)
    free = stack.free[depth]
    linear = stack.linear[depth]
    y = stack.y[depth]
    y_bent = scratch.rows[_Y_PRODUCT]
    Z = scratch.rows[_Z]
    Z_bent = scratch.rows[_Z_PRODUCT]
    squares = _move_onto_plane(form, stack, depth, k)
    constant = stack.constant[depth] + stack.lambda_min[depth] * squares
    _multiply(form, stack, depth, k, y, y_bent)
    for b in range(k):
        scratch.rows[DUALS, b] = 0.0
    bound = -math.inf
    steps = 0
    while True:
        steps += 1
        tangent_bound = constant + _write_tangent(form, stack, depth, k, y_bent, scratch.costs)
        tangent_bound += assign(scratch.costs, k, scratch.rows, scratch.links)
        if tangent_bound > bound:
            bound = tangent_bound
            for a in range(k):
                for b in range(k):
                    scratch.reduced_costs[a, b] = scratch.costs[a, b]
        if bound >= cutoff or steps == parameters.MOST_STEPS_FOR_VECTORS:
            return bound, steps

        for b in range(k):
            position = free[scratch.links[ROW_OF_COLUMN, b]]
            for s in range(m):
                Z[position * m + s] = form.kind_values[stack.left[depth, b], s]
        _multiply(form, stack, depth, k, Z, Z_bent)
        value = constant
        descent = 0.0
        curvature = 1e-300
        for a in range(k):
            for i in range(free[a] * m, free[a] * m + m):
                value += y[i] * (linear[i] + y_bent[i])
                descent += (y[i] - Z[i]) * (linear[i] + 2 * y_bent[i])
                curvature += 2 * (y[i] - Z[i]) * (y_bent[i] - Z_bent[i])
        cannot_prune = value < cutoff and descent > 0
        if cannot_prune and steps >= parameters.FEWEST_STEPS_FOR_VECTORS:
            return bound, steps

        # The parent's point may lie outside this node's polytope; a least step draws it in.
        share = min(1.0, max(descent / abs(curvature), 0.1 / steps))
        for a in range(k):
            for i in range(free[a] * m, free[a] * m + m):
                y[i] += share * (Z[i] - y[i])
                y_bent[i] += share * (Z_bent[i] - y_bent[i])


@helper
def split_vectors(
    form: KernelForm, stack: Stack, scratch: Scratch, depth: int, k: int, bound: float, slack: float
) -> None:
    """Try each position, and each vector that has no copy, and list the children of the most promising.

    Lines 0 to k − 1 are the rows of the reduced costs, and lines k to 2k − 1 their columns.
    """
    left = stack.left[depth]
    least_size = math.inf
    chosen = k - 1
    for line in range(2 * k):
        if line >= k:
            b = line - k
            has_copy = (b > 0 and left[b - 1] == left[b]) or (b < k - 1 and left[b + 1] == left[b])
            if has_copy:
                continue
        size = _go_along_line(form, stack, scratch, depth, k, line, bound, slack, ON_TRIAL)
        if size < least_size:
            least_size = size
            chosen = line
    _go_along_line(form, stack, scratch, depth, k, chosen, bound, slack, FOR_REAL)

    to_fill = position_to_fill(form, stack, scratch, depth, k)
    if to_fill != NO_POSITION:
        stack.children[depth] = 0
        _go_along_line(form, stack, scratch, depth, k, to_fill, bound, slack, FOR_REAL)


@helper
def _go_along_line(
    form: KernelForm,
    stack: Stack,
    scratch: Scratch,
    depth: int,
    k: int,
    line: int,
    bound: float,
    slack: float,
    lists_children: bool,
) -> float:
    """List the pairs that do not use up the ``slack``; or, on trial, guess the sizes of their subtrees."""
    m = length_of(form)
    left = stack.left[depth]
    by_value = line >= k
    lowest_kind = 0 if by_value else lowest_head(form, stack, depth, k, stack.free[depth, line])
    size = 0.0
    for other in range(k):
        if by_value:
            a = other
            b = line - k
        else:
            a = line
            b = other
        position = stack.free[depth, a]
        kind = left[b]
        rise = max(scratch.reduced_costs[a, b], 0.0)
        # Copies of a vector can trade places for nothing, so the rise of the first holds for all.
        is_copy = b > 0 and kind == left[b - 1]
        is_needed = is_leader(stack, depth, position) if by_value else kind >= lowest_kind
        if rise >= slack or is_copy or not is_needed or not is_allowed(stack, depth, position, kind):
            continue
        if lists_children:
            add_child(stack, depth, position, kind, rule_of_line(by_value, mirror=False), bound + rise)
        else:
            for s in range(m):
                i = position * m + s
                curvature = form.R[i, i] - stack.lambda_min[depth]
                rise += 0.5 * curvature * (form.kind_values[kind, s] - stack.y[depth, i]) ** 2
            size += subtree_size(rise, slack)
    return size


@helper
def _move_onto_plane(form: KernelForm, stack: Stack, depth: int, k: int) -> float:
    """Move the parent's point to where each component has the right sum. Returns the values' sum of squares."""
    m = length_of(form)
    y = stack.y[depth]
    squares = 0.0
    for s in range(m):
        missing = 0.0
        for a in range(k):
            value = form.kind_values[stack.left[depth, a], s]
            missing += value - y[stack.free[depth, a] * m + s]
            squares += value * value
        for a in range(k):
            y[stack.free[depth, a] * m + s] += missing / k
    return squares


@helper
def _write_tangent(form: KernelForm, stack: Stack, depth: int, k: int, y_bent: Floats, costs: Floats) -> float:
    """The tangent plane at the node's point, as a cost for each position and vector. Returns its constant."""
    m = length_of(form)
    constant = 0.0
    for a in range(k):
        position = stack.free[depth, a]
        for b in range(k):
            costs[a, b] = 0.0 if is_allowed(stack, depth, position, stack.left[depth, b]) else math.inf
        for s in range(m):
            i = position * m + s
            slope = stack.linear[depth, i] + 2 * y_bent[i]
            constant -= stack.y[depth, i] * y_bent[i]
            for b in range(k):
                costs[a, b] += slope * form.kind_values[stack.left[depth, b], s]
    return constant


@helper
def _multiply(form: KernelForm, stack: Stack, depth: int, k: int, point: Floats, product: Floats) -> None:
    """``product`` becomes (R − λI) times the free positions of ``point``."""
    m = length_of(form)
    size = len(form.q)
    for j in range(size):
        product[j] = 0.0
    for a in range(k):
        for i in range(stack.free[depth, a] * m, stack.free[depth, a] * m + m):
            weight = point[i]
            row = form.R[i]
            for j in range(size):
                product[j] += weight * row[j]
            product[i] -= stack.lambda_min[depth] * weight
