"""The tabu walk, compiled."""

import math

from permqp.problem.arrays import Floats
from permqp.solver.compiled.jit import helper, kernel
from permqp.solver.tabu.walk import FOR_EVER, Walk


@kernel
def walk_on(
    R: Floats, walk: Walk, clock: int, end: int, patience: int, value: float, record: float, least_gain: float
) -> tuple[int, float, float, int]:
    """Make the best allowed swap again and again, until the clock reaches ``end`` or patience runs out.

    ``value`` is f at the current vertex, and ``record`` the least f on this walk. A swap is barred while it would put
    both values back where they recently were, unless it beats the record.
    Returns the clock, the value, the record, and the clock at the last gain (−1 if none).
    """
    gained_at = -1
    give_up_at = clock + patience
    while clock < min(end, give_up_at):
        change, i, j = _chosen_swap(R, walk, clock, record - least_gain - value)
        clock += 1
        if i < 0:  # all are barred, until the clock moves on
            continue
        walk.barred_until[i, walk.arrangement[i]] = clock + walk.bar_lengths[2 * clock % len(walk.bar_lengths)]
        walk.barred_until[j, walk.arrangement[j]] = clock + walk.bar_lengths[(2 * clock + 1) % len(walk.bar_lengths)]
        _swap(R, walk, i, j)
        value += change
        if value < record - least_gain:
            record = value
            gained_at = clock
            give_up_at = clock + patience
            for position in range(len(walk.lowest)):
                walk.lowest[position] = walk.arrangement[position]
    return clock, value, record, gained_at


@helper
def _chosen_swap(R: Floats, walk: Walk, clock: int, change_for_a_record: float) -> tuple[float, int, int]:
    """The least change of f among the swaps that may be made, and its two positions; −1 if there is none."""
    arrangement = walk.arrangement
    changes = walk.changes
    has_vectors = len(walk.u) > len(arrangement)
    least = math.inf
    chosen_i = -1
    chosen_j = -1
    for i in range(1, len(arrangement)):
        if has_vectors:
            _changes_for_vectors(R, walk, i)
        else:
            improvements = _changes_for_numbers(R[i], walk.diagonal, walk.u, walk.G, i, least, changes)
            if improvements == 0:
                continue
        for j in range(i):
            if changes[j] < least and arrangement[i] != arrangement[j]:
                bar_at_i = walk.barred_until[i, arrangement[j]]
                bar_at_j = walk.barred_until[j, arrangement[i]]
                is_allowed = max(bar_at_i, bar_at_j) < FOR_EVER
                has_lapsed = min(bar_at_i, bar_at_j) <= clock
                if is_allowed and (has_lapsed or changes[j] < change_for_a_record):
                    least = changes[j]
                    chosen_i = i
                    chosen_j = j
    return least, chosen_i, chosen_j


@helper
def _changes_for_numbers(
    row: Floats, diagonal: Floats, u: Floats, G: Floats, i: int, least: float, changes: Floats
) -> int:
    """The change in f for each swap of i with an earlier position, and how many are below ``least``."""
    below = 0
    u_i = u[i]
    G_i = G[i]
    R_ii = diagonal[i]
    for j in range(i):  # with no branch, so that it runs on vector instructions
        difference = u[j] - u_i
        change = difference * (G_i - G[j] + difference * (R_ii + diagonal[j] - 2 * row[j]))
        changes[j] = change
        below += (change < least) & (difference != 0)
    return below


@helper
def _changes_for_vectors(R: Floats, walk: Walk, i: int) -> None:
    """Only the components in which two vectors differ count: for quadratic assignment, just two."""
    u = walk.u
    G = walk.G
    differing = walk.differing
    m = len(differing)
    for j in range(i):
        count = 0
        for s in range(m):
            differing[count] = s  # overwritten by the next, unless it differs
            count += u[j * m + s] != u[i * m + s]
        change = 0.0
        for first in range(count):
            i_s = i * m + differing[first]
            j_s = j * m + differing[first]
            slope = G[i_s] - G[j_s]
            for second in range(count):
                i_r = i * m + differing[second]
                j_r = j * m + differing[second]
                slope += (R[i_s, i_r] + R[j_s, j_r] - 2 * R[i_s, j_r]) * (u[j_r] - u[i_r])
            change += slope * (u[j_s] - u[i_s])
        walk.changes[j] = change


@helper
def _swap(R: Floats, walk: Walk, i: int, j: int) -> None:
    """Exchange the values at two positions, and bring the gradient up to date."""
    u = walk.u
    G = walk.G
    arrangement = walk.arrangement
    m = len(u) // len(arrangement)
    arrangement[i], arrangement[j] = arrangement[j], arrangement[i]
    for s in range(m):
        i_s = i * m + s
        j_s = j * m + s
        twice_difference = 2 * (u[j_s] - u[i_s])
        if twice_difference != 0:
            u[i_s], u[j_s] = u[j_s], u[i_s]
            for t in range(len(G)):
                G[t] += twice_difference * (R[i_s, t] - R[j_s, t])
