"""The linear assignment problem inside a kernel, with the dual prices that SciPy does not give."""

import math

from permqp.arrays import Floats, Ints
from permqp.methods.compiled.jit import helper


@helper
def assign(costs: Floats, k: int, work: Floats, links: Ints) -> float:
    """The Hungarian method, by shortest augmenting paths. Returns the least total cost.

    Leaves in ``links[0, j]`` the row that has column j, and in ``costs`` the reduced costs: what forcing
    a row to a column adds to that total, at least.
    """
    row_price, column_price, distance = work[0], work[1], work[2]
    owner, previous, reached = links[0], links[1], links[2]
    for j in range(k + 1):
        row_price[j], column_price[j], owner[j] = 0.0, 0.0, -1
    for row in range(k):
        for j in range(k + 1):
            distance[j], reached[j] = math.inf, 0
        column, owner[k] = k, row  # an extra column holds the row until a path frees a real one
        while owner[column] >= 0:
            reached[column], i, nearest, following = 1, owner[column], math.inf, 0
            for j in range(k):
                if not reached[j]:
                    reduced = costs[i, j] - row_price[i] - column_price[j]
                    if reduced < distance[j]:
                        distance[j], previous[j] = reduced, column
                    if distance[j] < nearest:
                        nearest, following = distance[j], j
            for j in range(k + 1):
                if reached[j]:
                    row_price[owner[j]] += nearest
                    column_price[j] -= nearest
                else:
                    distance[j] -= nearest
            column = following
        while column != k:
            owner[column] = owner[previous[column]]
            column = previous[column]
    total = 0.0
    for i in range(k):
        total += row_price[i] + column_price[i]
        for j in range(k):
            costs[i, j] -= row_price[i] + column_price[j]
    return total
