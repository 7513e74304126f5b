"""The appendix. The sequence (3.2): all orderings by rising XᵀG, each found only when it is asked for."""

import heapq
from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise

from permqp.paper.arithmetic import Vector, dot


def ranked(first: Vector, G: Vector) -> Iterator[tuple[Fraction, Vector]]:
    """XᵀG and X for each distinct ordering, from the ``first``, which has the least XᵀG.

    Take the positions by rising G. Along them, the first vertex falls. Any other has a rise between two neighbours,
    and swapping those two does not raise XᵀG. So it is one swap away from a vertex that comes no later, and the next
    vertex is always among the neighbours of those already given. That holds where G or γ has ties, too.
    """
    positions = sorted(range(len(G)), key=lambda position: (G[position], -first[position]))
    waiting = [(dot(first, G), first)]  # the paper's set D, as a heap
    met = {first}
    while waiting:
        score, X = heapq.heappop(waiting)
        yield score, X
        for i, j in pairwise(positions):
            if X[i] > X[j] and (neighbour := _swapped(X, i, j)) not in met:
                met.add(neighbour)
                heapq.heappush(waiting, (score + (X[i] - X[j]) * (G[j] - G[i]), neighbour))


def _swapped(X: Vector, i: int, j: int) -> Vector:
    entries = list(X)
    entries[i], entries[j] = entries[j], entries[i]
    return tuple(entries)
