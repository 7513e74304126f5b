"""One node: tune the parent's prices for a few steps, each of which gives a valid bound, then split."""

import math

from permqp.methods.branch import effort, parameters
from permqp.methods.branch.bounds.own_shifts.bound import add_detours, bound_pairs, proved_bound
from permqp.methods.branch.bounds.own_shifts.newton import improve_prices
from permqp.methods.branch.bounds.own_shifts.node import PROMISE, PricedNode
from permqp.methods.branch.bounds.own_shifts.quadratic import invert, minimise
from permqp.methods.branch.bounds.own_shifts.split import split
from permqp.methods.branch.bounds.own_shifts.transfer import hand_down, take_function, take_prices, take_values
from permqp.methods.branch.children import raise_children
from permqp.methods.branch.sizes import features_of, length_of
from permqp.methods.branch.workspace import KernelForm, Scratch, Stack
from permqp.methods.compiled.jit import helper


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
    node.scalars[PROMISE] = 0.0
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
        if k <= parameters.MOST_FOR_DETOURS:
            add_detours(node, scratch, k)
        bound_from_pairs = max(bound_from_pairs, bound_pairs(node, k, latest_bound, cutoff))
        if bound_from_pairs >= cutoff:
            return bound_from_pairs, spent
        if steps == 0:
            break

        if depth > 0:  # the root's smoothing is set from outside
            of_parent = parameters.SMOOTHING_OF_PARENT * stack.smoothing[depth]
            smoothing = min(smoothing, of_parent + parameters.SMOOTHING_OF_ROOM * (cutoff - bound) / k)
        is_definite, trials = improve_prices(node, k, smoothing, largest_in_R)
        spent += effort.of_a_tuning_step(k, m, unknowns, trials)
        may_reach_cutoff = latest_bound + parameters.HOPE * node.scalars[PROMISE] >= cutoff
        steps = steps - 1 if may_reach_cutoff else 0

    room = min(cutoff - bound, 1e100)
    stack.smoothing[depth] = min(room / k, parameters.SMOOTHING_GROWTH * smoothing)
    split(form, stack, node, depth, k, bound, room)
    raise_children(stack, depth, bound_from_pairs)
    hand_down(stack, node, depth, k)
    return bound, spent
