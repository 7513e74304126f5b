"""The children of one node: the open pairs of one position, or of one value. The choice affects only speed."""

import math

from permqp.solver.branch import parameters
from permqp.solver.branch.children import (
    add_child,
    breaks_mirror,
    has_few_copies,
    is_in_lower_half,
    is_leader,
    rule_of_line,
)
from permqp.solver.branch.orbits import lowest_head
from permqp.solver.branch.own_shifts.node import PricedNode
from permqp.solver.branch.own_shifts.quadratic import block_row
from permqp.solver.branch.sizes import features_of, length_of
from permqp.solver.branch.workspace import KernelForm, Stack
from permqp.solver.compiled.jit import helper
from permqp.solver.compiled.lanes import entry, if_below, lesser, load, splat, store, total
from permqp.solver.compiled.padding import LANES

# Rows of ``PricedNode.rows``: factors of a child's work, by value and by position, and the work below each value.
_BY_VALUE, _BY_POSITION, _STIFFNESS, _BELOW_VALUE = range(4)


@helper
def split(form: KernelForm, stack: Stack, node: PricedNode, depth: int, k: int, bound: float, slack: float) -> None:
    """Guess the work below each pair, and list the children of the position or the value with the least."""
    left = stack.left[depth]
    rows = node.rows
    mirror = breaks_mirror(form, depth)
    _weigh_values(form, stack, node, depth, k)
    _weigh_positions(form, stack, node, depth, k)

    least_work = math.inf
    by_value = False
    chosen = 0
    for a in range(k):
        if not is_leader(stack, depth, stack.free[depth, a]):  # its leader stands for it on every line
            continue
        below_position = splat(0.0)
        for b in range(0, k, LANES):
            pairs = load(node.pairs, a, b)
            # (1 − half the share of the slack that the pair uses up)⁸, times the factors of its value and position.
            work = 1.0 + lesser((bound - pairs) * (0.5 / slack), 0.0)
            for _ in range(3):
                work *= work
            work = if_below(pairs, math.inf, work * load(rows, _BY_VALUE, b) * entry(rows, _BY_POSITION, a), 0.0)
            store(rows, _BELOW_VALUE, b, load(rows, _BELOW_VALUE, b) + work)
            below_position += work
        work_of_line = parameters.AGAINST_POSITIONS * total(below_position)
        if work_of_line < least_work:
            least_work = work_of_line
            chosen = a
    for b in range(k):
        is_largest = left[b] == left[k - 1]
        makes_a_line = _needs_children(form, stack, depth, b) and has_few_copies(left, k, b)
        work_of_line = rows[_BELOW_VALUE, b] / (2 if mirror else 1)
        if makes_a_line and (is_largest or not mirror) and work_of_line < least_work:
            least_work = work_of_line
            by_value = True
            chosen = b

    rule = rule_of_line(by_value, mirror)
    lowest_kind = 0 if by_value else lowest_head(form, stack, depth, k, stack.free[depth, chosen])
    for other in range(k):
        a = other if by_value else chosen
        b = chosen if by_value else other
        is_needed = is_leader(stack, depth, stack.free[depth, a]) and left[b] >= lowest_kind
        if is_needed and _needs_children(form, stack, depth, b) and node.pairs[a, b] < math.inf:
            add_child(stack, depth, stack.free[depth, a], left[b], rule, node.pairs[a, b])


@helper
def _needs_children(form: KernelForm, stack: Stack, depth: int, b: int) -> bool:
    """Not if an earlier copy stands for value b, or its mirror image does."""
    kind = stack.left[depth, b]
    is_copy = b > 0 and kind == stack.left[depth, b - 1]
    is_mirror_image = breaks_mirror(form, depth) and is_in_lower_half(form, kind)
    return not (is_copy or is_mirror_image)


@helper
def _weigh_values(form: KernelForm, stack: Stack, node: PricedNode, depth: int, k: int) -> None:
    """Placing a value far from the mean leaves less work."""
    features = features_of(node)
    rows = node.rows
    variance = 1e-300
    for b in range(k):  # first the squared distances
        rows[_BY_VALUE, b] = 0.0
        for t in range(features - length_of(node), features):
            rows[_BY_VALUE, b] += node.features[t, b] ** 2
        variance += rows[_BY_VALUE, b] / k
    for b in range(k):
        saving = min(parameters.EXTREME_SAVING * (rows[_BY_VALUE, b] / variance), parameters.MOST_EXTREME_SAVING)
        rows[_BY_VALUE, b] = 1 - saving if _needs_children(form, stack, depth, b) else 0.0
        store(rows, _BELOW_VALUE, b, 0.0)


@helper
def _weigh_positions(form: KernelForm, stack: Stack, node: PricedNode, depth: int, k: int) -> None:
    """Fixing a position leaves less work if it is stiff (Sₐₐ), and more so if the others can make up for it (Wₐₐ)."""
    m = length_of(node)
    rows = node.rows
    mean_S = 1e-300
    mean_W = 1e-300
    for a in range(k):
        S = 0.0
        W = 0.0
        for s in range(m):
            i = stack.free[depth, a] * m + s
            square = s * m - s * (s - 1) // 2  # the feature wₛwₛ
            S += abs(form.R[i, i] - node.prices[square, a])
            W += node.W[block_row(node, s, s) + a, a]
        rows[_STIFFNESS, a] = S
        rows[_BY_POSITION, a] = W
        mean_S += S / k
        mean_W += W / k
    for a in range(k):
        S = rows[_STIFFNESS, a] / mean_S
        W = rows[_BY_POSITION, a] / mean_W
        # The added numbers keep a position with no stiffness from getting work without end.
        rows[_BY_POSITION, a] = (S + 0.05) ** parameters.STIFFNESS_POWER / (S * W + 0.5)
