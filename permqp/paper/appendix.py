"""The appendix. The sequence (3.2): all orderings by rising XᵀG, each found only when it is asked for."""

import heapq
from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise

from permqp.paper.arithmetic import Vector, dot


def ranked(first: Vector, G: Vector) -> Iterator[tuple[Fraction, Vector]]:
    """XᵀG and X for each distinct ordering, from the ``first``, which has the least XᵀG.

    Take the positions by rising G. In that order the first vertex's entries decrease. Any other vertex has two adjacent
    entries that increase, and swapping them does not raise XᵀG. So the opposite swap reaches it from a vertex that
    comes no later, and the next vertex is always a neighbour of one already given. Ties in G or γ do not change that.
    """
    positions = sorted(range(len(G)), key=lambda position: (G[position], -first[position]))
    waiting = [(dot(first, G), first)]  # the paper's set D, as a heap
    met = {first}
    while waiting:
        score, X = heapq.heappop(waiting)
        yield score, X
        for i, j in pairwise(positions):
            if X[i] > X[j]:
                swapped = list(X)
                swapped[i] = X[j]
                swapped[j] = X[i]
                if (neighbour := tuple(swapped)) not in met:
                    met.add(neighbour)
                    heapq.heappush(waiting, (score + (X[i] - X[j]) * (G[j] - G[i]), neighbour))
