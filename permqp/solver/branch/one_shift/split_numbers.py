"""The children of one node, when the values are numbers.

The tangent plane is least where the position with the smallest gradient has the largest value, and so on. So a *rank*
names both a position and a value: rank 0 is that first pair. Pairing them otherwise makes those between move up by one.
That raises the tangent's least value by a sum over the ranks between, so the bounds of all children take O(k).

By rank, let G be the gradient, rising, and w the values, falling. The tangent's rise for rank r and a later rank t is

    Σ (Gⱼ − Gⱼ₋₁)(wᵣ − wⱼ)    if the value of r goes to the position of t,
    Σ (Gⱼ − Gᵣ)(wⱼ₋₁ − wⱼ)    if the position of r takes the value of t,

over j from r + 1 to t. For an earlier t, j runs down from r − 1, with j + 1 for j − 1. No term is negative.
"""

import math

from permqp.problem.arrays import Ints
from permqp.solver.branch.children import (
    FOR_REAL,
    ON_TRIAL,
    add_child,
    breaks_mirror,
    has_few_copies,
    is_allowed,
    is_in_lower_half,
    is_leader,
    rule_of_line,
    subtree_size,
)
from permqp.solver.branch.one_shift.relax_numbers import BY_GRADIENT, SORTED_GRADIENT, VALUES
from permqp.solver.branch.orbits import NO_POSITION, lowest_head, position_to_fill
from permqp.solver.branch.workspace import KernelForm, Scratch, Stack
from permqp.solver.compiled.jit import helper

# Rows of ``Scratch.links``: for each rank, the nearest one with another kind, on either side.
_TO_LOWER_KIND, _TO_HIGHER_KIND = range(2)


@helper
def split_numbers(
    form: KernelForm, stack: Stack, scratch: Scratch, depth: int, k: int, bound: float, slack: float
) -> None:
    """Try the line of each rank, and list the children of the most promising. ``slack`` is left under the cutoff."""
    left = stack.left[depth]
    _link_kinds(left, k, scratch.links)
    ranks = 1 if breaks_mirror(form, depth) else k
    least_size = math.inf
    chosen = k - 1
    for rank in range(ranks):
        b = k - 1 - rank
        by_value = has_few_copies(left, k, b)
        was_tried = by_value and rank > 0 and left[b] == left[b + 1]  # as a copy of the same value
        if not was_tried:
            size = _go_along_line(form, stack, scratch, depth, k, rank, by_value, bound, slack, ON_TRIAL)
            if size < least_size:
                least_size = size
                chosen = rank
    by_value = has_few_copies(left, k, k - 1 - chosen)
    _go_along_line(form, stack, scratch, depth, k, chosen, by_value, bound, slack, FOR_REAL)

    to_fill = position_to_fill(form, stack, scratch, depth, k)
    if to_fill != NO_POSITION:
        rank = 0
        while scratch.indices[BY_GRADIENT, rank] != to_fill:
            rank += 1
        stack.children[depth] = 0
        by_value = False
        _go_along_line(form, stack, scratch, depth, k, rank, by_value, bound, slack, FOR_REAL)


@helper
def _link_kinds(left: Ints, k: int, links: Ints) -> None:
    """A position's line passes over copies, which raise nothing and would make the same child again."""
    links[_TO_HIGHER_KIND, 0] = -1
    links[_TO_LOWER_KIND, k - 1] = k
    for b in range(1, k):
        rank = k - 1 - b
        links[_TO_LOWER_KIND, rank] = links[_TO_LOWER_KIND, rank + 1] if left[b] == left[b - 1] else rank + 1
    for rank in range(1, k):
        b = k - 1 - rank
        links[_TO_HIGHER_KIND, rank] = links[_TO_HIGHER_KIND, rank - 1] if left[b] == left[b + 1] else rank - 1


@helper
def _go_along_line(
    form: KernelForm,
    stack: Stack,
    scratch: Scratch,
    depth: int,
    k: int,
    rank: int,
    by_value: bool,
    bound: float,
    slack: float,
    lists_children: bool,
) -> float:
    """Go through the positions for a rank's value, or else the values for its position, outward from that rank.

    The bound only rises on the way, so all beyond the first pair to use up the ``slack`` are pruned.
    The others are listed as children; or, on trial, the sizes of their subtrees are guessed, and the sum returned.
    """
    values = scratch.rows[VALUES]
    G = scratch.rows[SORTED_GRADIENT]
    order = scratch.indices[BY_GRADIENT]
    left = stack.left[depth]
    mirror = breaks_mirror(form, depth)
    rule = rule_of_line(by_value, mirror)
    lowest_kind = 0 if by_value else lowest_head(form, stack, depth, k, stack.free[depth, order[rank]])
    size = 0.0
    for direction in range(1, -2, -2):
        to_next_kind = _TO_LOWER_KIND if direction == 1 else _TO_HIGHER_KIND
        other = rank
        rise = 0.0
        while rise < slack:
            if by_value:
                position = stack.free[depth, order[other]]
                b = k - 1 - rank
            else:
                position = stack.free[depth, order[rank]]
                b = k - 1 - other
            kind = left[b]
            is_new = other != rank or direction == 1  # both directions begin at the rank itself
            if by_value:
                is_needed = is_leader(stack, depth, position)
            else:
                is_needed = kind >= lowest_kind and not (mirror and is_in_lower_half(form, kind))
            if is_new and is_needed and is_allowed(stack, depth, position, kind):
                if lists_children:
                    add_child(stack, depth, position, kind, rule, bound + rise)
                else:
                    curvature = form.R[position, position] - stack.lambda_min[depth]
                    moved = values[b] - stack.y[depth, position]
                    # The other positions give way, which takes back about half of the quadratic rise.
                    size += subtree_size(rise + 0.5 * curvature * moved * moved, slack)

            other = other + direction if by_value else scratch.links[to_next_kind, other]
            if not 0 <= other < k:
                break
            if by_value:
                rise += (G[other] - G[other - direction]) * (values[k - 1 - rank] - values[k - 1 - other])
            else:
                rise += (G[other] - G[rank]) * (values[k - 1 - other + direction] - values[k - 1 - other])
    return size
