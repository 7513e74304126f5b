"""Listing a node's children, and the rules that keep them apart.

A node is split along a *line*: all the values for one position, or all the positions for one value. Every vertex below
the node uses some pair of that line, so the children cover it. Of vertices that are images of each other (orbits.py),
they need cover only one:

- on a position's line, one in which that position has the highest kind in its orbit;
- on a value's line, one in which the first orbit that holds a copy has it at its leader.

Each rule is about the vertices of one node, whose orbits the earlier rules have left whole. So no two can clash.
"""

from permqp.problem.arrays import Ints
from permqp.solver.branch import parameters
from permqp.solver.branch.orbits import has_twins
from permqp.solver.branch.workspace import (
    FIRST_COPY,
    FIRST_EXTREME,
    FORCED,
    HIGHEST_OF_ORBIT,
    KIND,
    NEVER,
    POSITION,
    RULE,
    KernelForm,
    Stack,
)
from permqp.solver.compiled.jit import helper

# A line is gone along on trial, to guess its work, or to list its children.
ON_TRIAL = False
FOR_REAL = True


@helper
def is_allowed(stack: Stack, depth: int, position: int, kind: int) -> bool:
    """Whether this pair is not struck out: by a constraint, by a bound, or by the rule of an earlier move."""
    return bool(stack.struck_from[position, kind] > depth)


@helper
def is_leader(stack: Stack, depth: int, position: int) -> bool:
    """Only leaders are children on a value's line."""
    return bool(stack.leader[depth, position] == position)


@helper
def strike(stack: Stack, depth: int, position: int, kind: int) -> None:
    """Rule a pair out, for the node at this depth and all below it."""
    stack.struck_from[position, kind] = min(stack.struck_from[position, kind], depth)
    stack.deepest_strike[0] = max(stack.deepest_strike[0], depth)


@helper
def reopen_pairs(stack: Stack, depth: int) -> None:
    """Those that were struck out only for an earlier node at this depth, or below one."""
    if stack.deepest_strike[0] < depth:
        return
    struck_from = stack.struck_from
    for position in range(struck_from.shape[0]):
        for kind in range(struck_from.shape[1]):
            since = struck_from[position, kind]
            struck_from[position, kind] = since if since < depth else NEVER
    stack.deepest_strike[0] = depth - 1


@helper
def apply_rule(form: KernelForm, stack: Stack, depth: int, k: int) -> None:
    """Strike out what the move ``path[depth]`` leaves to other branches. ``k`` counts the positions free after it."""
    kind = stack.path[depth, KIND]
    rule = stack.path[depth, RULE]
    leader = stack.leader[depth, stack.path[depth, POSITION]]
    kinds = len(form.kind_values)
    below = depth + 1
    if rule == FORCED:
        return
    if rule == HIGHEST_OF_ORBIT:
        if has_twins(form):
            for a in range(k):
                position = stack.free[below, a]
                if stack.leader[depth, position] == leader:
                    for higher in range(kind + 1, kinds):
                        strike(stack, below, position, higher)
        return
    copies_left = 0
    for b in range(k):
        copies_left += stack.left[below, b] == kind
    if copies_left == 0 and rule == FIRST_COPY:
        return
    for a in range(k):
        position = stack.free[below, a]
        if stack.leader[depth, position] < leader:
            strike(stack, below, position, kind)
            if rule == FIRST_EXTREME:
                strike(stack, below, position, kinds - 1 - kind)


@helper
def breaks_mirror(form: KernelForm, depth: int) -> bool:
    """If each vertex has a mirror image with the same f, the root's children need cover only one of the two.

    A position then takes only the upper half of the values; or else no orbit before the largest has the smallest.
    """
    return form.mirrored and depth == 0


@helper
def is_in_lower_half(form: KernelForm, kind: int) -> bool:
    """Whether this kind is below its mirror image."""
    return bool(2 * kind < len(form.kind_values) - 1)


@helper
def rule_of_line(by_value: bool, mirror: bool) -> int:
    """The rule for the moves of a line. With ``mirror``, a value's line must be that of the largest."""
    if not by_value:
        return HIGHEST_OF_ORBIT
    if mirror:
        return FIRST_EXTREME
    return FIRST_COPY


@helper
def has_few_copies(left: Ints, k: int, b: int) -> bool:
    """Whether value b makes a good line. ``left`` is sorted, so its copies are beside it."""
    copies = 0
    for near in range(max(0, b - parameters.FEW_COPIES), min(k, b + parameters.FEW_COPIES + 1)):
        copies += left[near] == left[b]
    return copies <= parameters.FEW_COPIES


@helper
def add_child(stack: Stack, depth: int, position: int, kind: int, rule: int, bound: float) -> None:
    """Insert a child, keeping the bounds in rising order."""
    moves = stack.moves[depth]
    bounds = stack.bounds[depth]
    child = stack.children[depth]
    while child > 0 and bounds[child - 1] > bound:
        bounds[child] = bounds[child - 1]
        for column in range(3):
            moves[child, column] = moves[child - 1, column]
        child -= 1
    moves[child, POSITION] = position
    moves[child, KIND] = kind
    moves[child, RULE] = rule
    bounds[child] = bound
    stack.children[depth] += 1


@helper
def raise_children(stack: Stack, depth: int, bound: float) -> None:
    """A bound on a node holds for each of its children."""
    for child in range(stack.children[depth]):
        stack.bounds[depth, child] = max(stack.bounds[depth, child], bound)


@helper
def subtree_size(rise: float, slack: float) -> float:
    """A guess at a child's work beside its parent's, if its bound rises so much. It affects only speed."""
    share = max(rise, 0.0) / slack
    return 1 / (1 + share + share * share) ** 3
