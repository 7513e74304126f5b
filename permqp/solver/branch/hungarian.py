"""The linear assignment problem inside a kernel, with the warm start and the duals that SciPy does not give."""

import math

from permqp.problem.arrays import Floats, Ints
from permqp.solver.compiled.jit import helper
from permqp.solver.compiled.lanes import counting, if_below, least, lesser, load, splat, store
from permqp.solver.compiled.padding import LANES

# Rows of ``rows``, with an entry for each column of the costs.
DUALS, _UNSETTLED_DUALS, _DISTANCE, _PREVIOUS, _SETTLED_AT = range(5)
ROWS_USED = 5
# Rows of ``links``.
ROW_OF_COLUMN, COLUMN_OF_ROW, _SETTLED = range(3)


@helper
def assign(costs: Floats, k: int, rows: Floats, links: Ints) -> float:
    """The least total cost, by shortest augmenting paths; infinite if every assignment has an infinite cost.

    Starts from the columns' duals in ``rows``, and leaves the best ones there. Leaves the assignment in ``links``, and
    in ``costs`` the *reduced* costs: what forcing a row to a column adds, at least.
    """
    for column in range(k):
        links[ROW_OF_COLUMN, column] = -1
    store(rows, DUALS, k, -math.inf)  # no row takes a column of the padding
    for row in range(k):
        if not _augment(costs, k, row, rows, links):
            return math.inf
    # The total is taken from the duals alone. Whatever they are, their sum and each row's least remainder give a bound.
    bound = 0.0
    for i in range(k):
        cheapest = splat(math.inf)
        for j in range(0, k, LANES):
            cheapest = lesser(load(costs, i, j) - load(rows, DUALS, j), cheapest)
        remainder = least(cheapest)
        for j in range(0, k, LANES):
            store(costs, i, j, load(costs, i, j) - load(rows, DUALS, j) - remainder)
        bound += remainder + rows[DUALS, i]
    return bound


@helper
def _augment(costs: Floats, k: int, start: int, rows: Floats, links: Ints) -> bool:
    """Dijkstra's method, from the row ``start`` to the nearest column that no row has. False if none can be reached."""
    for j in range(0, k, LANES):
        store(rows, _UNSETTLED_DUALS, j, load(rows, DUALS, j))
        store(rows, _DISTANCE, j, math.inf)
    row = start
    to_row = 0.0
    settled = 0
    while True:
        # Shorten the way to each column through this row, and find the nearest column.
        distances = splat(math.inf)
        columns = splat(0.0)
        for j in range(0, k, LANES):
            through_row = load(costs, row, j) - load(rows, _UNSETTLED_DUALS, j) + to_row
            known = load(rows, _DISTANCE, j)
            store(rows, _PREVIOUS, j, if_below(through_row, known, row, load(rows, _PREVIOUS, j)))
            distance = lesser(through_row, known)
            store(rows, _DISTANCE, j, distance)
            columns = if_below(distance, distances, counting(j), columns)
            distances = lesser(distance, distances)
        nearest = least(distances)
        if nearest == math.inf:
            return False
        column = int(least(if_below(nearest, distances, math.inf, columns)))
        row = links[ROW_OF_COLUMN, column]
        if row < 0:
            break
        # That column is taken. Settle it, which makes every further way to it infinite, and go on from its row.
        links[_SETTLED, settled] = column
        rows[_SETTLED_AT, settled] = nearest
        settled += 1
        rows[_UNSETTLED_DUALS, column] = -math.inf
        rows[_DISTANCE, column] = math.inf
        to_row = nearest - (costs[row, column] - rows[DUALS, column])

    for turn in range(settled):
        rows[DUALS, links[_SETTLED, turn]] += rows[_SETTLED_AT, turn] - nearest
    while row != start:  # back along the path, each row takes the next column and gives up its own
        row = int(rows[_PREVIOUS, column])
        links[ROW_OF_COLUMN, column] = row
        links[COLUMN_OF_ROW, row], column = column, links[COLUMN_OF_ROW, row]
    return True
