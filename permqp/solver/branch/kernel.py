"""Depth-first search of one subtree, compiled.

A vertex leaves the search in three ways only: a bound on it reaches the cutoff; its value is computed at a leaf; or
it is left to another branch, which has the same vertex or an image of it (see children.py).
"""

import math

from permqp.problem.arrays import Floats, Ints
from permqp.solver.branch import effort, parameters
from permqp.solver.branch.children import apply_rule, is_allowed, raise_children, reopen_pairs
from permqp.solver.branch.one_shift.relax_numbers import bound_numbers
from permqp.solver.branch.one_shift.spectrum import RECALLED, compute_spectrum, recall_spectrum
from permqp.solver.branch.one_shift.split_numbers import split_numbers
from permqp.solver.branch.one_shift.vectors import bound_vectors, split_vectors
from permqp.solver.branch.orbits import find_orbits, has_twins
from permqp.solver.branch.own_shifts.expand import expand_with_own_shifts
from permqp.solver.branch.own_shifts.node import PricedNode
from permqp.solver.branch.sizes import length_of
from permqp.solver.branch.workspace import (
    KIND,
    NO_MOVE,
    POSITION,
    RULE,
    KernelForm,
    Scratch,
    Stack,
)
from permqp.solver.compiled.jit import either, helper, kernel
from permqp.solver.compiled.references import reference

_bound = either(bound_numbers, bound_vectors)
_split = either(split_numbers, split_vectors)


@kernel
def search(
    form: KernelForm,
    stack: Stack,
    scratch: Scratch,
    node: PricedNode | None,
    tuning_steps: int,
    few_positions: int,
    top: int,
    start: Floats,
    cutoff: float,
    stopping_margin: float,
    effort_left: int,
    nodes_left: int,
) -> tuple[int, float, int, int]:
    """Search below the children listed at depth ``top``, until done or out of effort or nodes.

    Returns the depth reached, the cutoff, and what is left of both budgets. The best vertices are in
    ``scratch.found``. The children not yet taken, at depths ``top`` to the one reached, are still open.
    A node with more than ``few_positions`` gets a shift for each, and others get one shift. Without a ``node`` to work
    in, all get one shift, and the other bound is not even compiled.
    """
    form_at = reference(form)
    stack_at = reference(stack)
    scratch_at = reference(scratch)
    _start_at_root(form_at, stack_at, scratch_at, start)
    for depth in range(top):
        _descend(form_at, stack_at, scratch_at, depth)
    depth = top
    while depth >= top and effort_left > 0 and nodes_left > 0:
        child = stack.taken[depth]
        if child == stack.children[depth] or stack.bounds[depth, child] >= cutoff:  # later ones are higher still
            depth -= 1
            continue
        stack.taken[depth] += 1
        inherited = stack.bounds[depth, child]
        is_root = stack.moves[depth, child, RULE] == NO_MOVE
        if not is_root:
            for column in range(3):
                stack.path[depth, column] = stack.moves[depth, child, column]
            _descend(form_at, stack_at, scratch_at, depth)
            depth += 1
        k = len(form.rising) - depth
        stack.children[depth] = 0
        stack.taken[depth] = 0
        nodes_left -= 1
        effort_left -= effort.OF_A_VISIT

        is_leaf = stack.left[depth, 0] == stack.left[depth, k - 1]  # only one kind is left
        if is_leaf:
            value = _leaf_value(form_at, stack_at, depth, k)
            if value < cutoff + stopping_margin:
                worst_kept = _keep_leaf(stack_at, scratch_at, depth, k, value)
                cutoff = min(cutoff, worst_kept - stopping_margin)
            continue

        priced_bound = math.nan  # and so it stays without prices, or if they fail
        if node is not None and k > few_positions:
            if not is_root:
                _inherit_prices(stack_at, depth)
            priced_bound, spent = expand_with_own_shifts(
                form_at, stack_at, scratch_at, reference(node), depth, k, cutoff, tuning_steps
            )
            effort_left -= spent
        if math.isnan(priced_bound) or priced_bound < inherited:  # prices stuck below the parent's bound are no use
            effort_left -= _expand_with_one_shift(form_at, stack_at, scratch_at, depth, k, cutoff, priced_bound)
        raise_children(stack_at, depth, inherited)
    return depth, cutoff, effort_left, nodes_left


@helper
def _expand_with_one_shift(
    form: KernelForm, stack: Stack, scratch: Scratch, depth: int, k: int, cutoff: float, priced_bound: float
) -> int:
    """Bound a node and list its children, unless it is pruned. Returns the effort spent.

    Children listed already stay, if the ``priced_bound`` that came with them is higher. It is NaN if there are none.
    """
    m = length_of(form)
    slot = recall_spectrum(stack, scratch, depth, k)
    may_compute_spectrum = slot != RECALLED and k * m <= parameters.LARGEST_EIGENPROBLEM
    bound = -math.inf
    spent = 0
    while True:  # the parent's eigenvalue prunes most nodes, so a node gets its own only if it survives
        bound, steps = _bound(form, stack, scratch, depth, k, cutoff)
        spent += steps * effort.of_a_step(k, m, len(form.q))
        if bound >= cutoff or not may_compute_spectrum:
            break
        compute_spectrum(form, stack, scratch, depth, k, slot)
        spent += effort.of_a_spectrum(k, m)
        may_compute_spectrum = False
    if priced_bound > bound:
        return spent
    stack.children[depth] = 0
    if bound < cutoff:
        _split(form, stack, scratch, depth, k, bound, cutoff - bound)
        spent += effort.of_a_split(k, len(form.kind_values), m)
    return spent


@helper
def _start_at_root(form: KernelForm, stack: Stack, scratch: Scratch, start: Floats) -> None:
    for position in range(len(form.rising)):
        stack.free[0, position] = position
        stack.left[0, position] = form.rising[position]
    for i in range(len(form.q)):
        stack.linear[0, i] = form.q[i]
        stack.y[0, i] = start[i]
    if has_twins(form):
        find_orbits(form, stack, scratch, 0, len(form.rising))
    stack.constant[0] = 0.0
    stack.lambda_min[0] = form.lambda_min
    stack.lambda_max[0] = form.lambda_max


@helper
def _descend(form: KernelForm, stack: Stack, scratch: Scratch, depth: int) -> None:
    """Make the node at the next depth, by the move ``path[depth]``."""
    position = stack.path[depth, POSITION]
    kind = stack.path[depth, KIND]
    k = len(form.rising) - depth
    m = length_of(form)
    below = depth + 1
    _copy_without(stack.free[depth], k, position, stack.free[below])
    _copy_without(stack.left[depth], k, kind, stack.left[below])
    reopen_pairs(stack, below)
    apply_rule(form, stack, depth, k - 1)
    if has_twins(form):
        find_orbits(form, stack, scratch, below, k - 1)

    # Fold the placed value into the constant and the linear term.
    linear = stack.linear[below]
    constant = stack.constant[depth]
    for i in range(len(linear)):
        linear[i] = stack.linear[depth, i]
        stack.y[below, i] = stack.y[depth, i]
    for s in range(m):
        placed = position * m + s
        value = form.kind_values[kind, s]
        constant += value * (linear[placed] + value * form.R[placed, placed])
        for i in range(len(linear)):
            linear[i] += 2 * value * form.R[placed, i]
    stack.constant[below] = constant

    # The child's plane lies in its parent's, so its eigenvalues lie between the parent's.
    stack.lambda_min[below] = stack.lambda_min[depth]
    stack.lambda_max[below] = stack.lambda_max[depth]


@helper
def _inherit_prices(stack: Stack, depth: int) -> None:
    for t in range(stack.prices.shape[1]):
        for i in range(stack.prices.shape[2]):
            stack.prices[depth, t, i] = stack.prices[depth - 1, t, i]
    stack.smoothing[depth] = stack.smoothing[depth - 1]


@helper
def _copy_without(source: Ints, k: int, item: int, target: Ints) -> None:
    """The first k entries, less one copy of ``item``."""
    at = 0
    while source[at] != item:
        target[at] = source[at]
        at += 1
    for later in range(at + 1, k):
        target[later - 1] = source[later]


@helper
def _leaf_value(form: KernelForm, stack: Stack, depth: int, k: int) -> float:
    """f when the one kind that is left fills the free positions; infinite if that vertex is not this branch's."""
    kind = stack.left[depth, 0]
    m = length_of(form)
    value = stack.constant[depth]
    for a in range(k):
        if not is_allowed(stack, depth, stack.free[depth, a], kind):
            return math.inf
        for s in range(m):
            i = stack.free[depth, a] * m + s
            slope = stack.linear[depth, i]
            for other in range(k):
                for r in range(m):
                    slope += form.R[i, stack.free[depth, other] * m + r] * form.kind_values[kind, r]
            value += slope * form.kind_values[kind, s]
    return float(value)


@helper
def _keep_leaf(stack: Stack, scratch: Scratch, depth: int, k: int, value: float) -> float:
    """Put the leaf in the place of the worst one kept, if it is better. Returns the value of the worst one now."""
    values = scratch.found_values
    worst = _index_of_highest(values)
    if value < values[worst]:
        values[worst] = value
        for above in range(depth):
            scratch.found[worst, stack.path[above, POSITION]] = stack.path[above, KIND]
        for a in range(k):
            scratch.found[worst, stack.free[depth, a]] = stack.left[depth, 0]
    return float(values[_index_of_highest(values)])


@helper
def _index_of_highest(values: Floats) -> int:
    highest = 0
    for index in range(len(values)):
        if values[index] > values[highest]:
            highest = index
    return highest
