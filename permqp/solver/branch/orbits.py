"""Free positions that can trade values without any change to f, or to what a node allows.

A free position's *orbit* is its free twins. While none of its group has a value, the orbit also takes in every equal
group of which that is true. Going down the tree, orbits only split, and each move's rule treats all of an orbit alike.
So below any node, a vertex has an image with the same f in which any one value of an orbit is at its leader.
"""

from permqp.solver.branch import parameters
from permqp.solver.branch.workspace import KernelForm, Scratch, Stack
from permqp.solver.compiled.jit import helper

NO_POSITION = -1
# Rows of ``Scratch.tally``.
_FREE_IN_GROUP, _LEADER_OF_ORBIT = range(2)


@helper
def has_twins(form: KernelForm) -> bool:
    """Without twins, each position is an orbit of its own, as the stack has it from the start."""
    return len(form.group) > 0


@helper
def find_orbits(form: KernelForm, stack: Stack, scratch: Scratch, depth: int, k: int) -> None:
    """Give each free position its leader."""
    n = len(form.group)
    tally = scratch.tally
    for index in range(2 * n):
        tally[_FREE_IN_GROUP, index] = 0
        tally[_LEADER_OF_ORBIT, index] = NO_POSITION
    for a in range(k):
        tally[_FREE_IN_GROUP, form.group[stack.free[depth, a]]] += 1
    for a in range(k):
        position = stack.free[depth, a]
        is_untouched = tally[_FREE_IN_GROUP, form.group[position]] == form.group_size[position]
        orbit = n + form.family[position] if is_untouched else form.group[position]
        if tally[_LEADER_OF_ORBIT, orbit] == NO_POSITION:
            tally[_LEADER_OF_ORBIT, orbit] = position
        stack.leader[depth, position] = tally[_LEADER_OF_ORBIT, orbit]


@helper
def lowest_head(form: KernelForm, stack: Stack, depth: int, k: int, position: int) -> int:
    """The lowest kind that can be the highest in this position's orbit, since the rest of it needs values too."""
    others = 0
    if has_twins(form):
        for a in range(k):
            other = stack.free[depth, a]
            others += other != position and stack.leader[depth, other] == stack.leader[depth, position]
    return int(stack.left[depth, others])


@helper
def position_to_fill(form: KernelForm, stack: Stack, scratch: Scratch, depth: int, k: int) -> int:
    """The index of a free position whose line should replace that of a value; or `NO_POSITION`. It affects only speed.

    Where values are dealt into groups, a bound says little until some group is complete. So the fullest is filled up.
    """
    if not has_twins(form) or stack.children[depth] <= 1:
        return NO_POSITION
    free_in_group = scratch.tally[_FREE_IN_GROUP]
    open_groups = 0
    for group in range(len(form.group)):
        open_groups += free_in_group[group] > 0
    if open_groups < parameters.FEWEST_GROUPS_TO_FILL:
        return NO_POSITION
    fullest = 0
    for a in range(k):
        position = stack.free[depth, a]
        if form.group_size[position] < parameters.SMALLEST_GROUP_TO_FILL:
            return NO_POSITION
        if free_in_group[form.group[position]] < free_in_group[form.group[stack.free[depth, fullest]]]:
            fullest = a
    return fullest
