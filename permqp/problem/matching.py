"""Finding an ordering in which each position has a kind that it may take."""

import numpy as np

from permqp.problem.arrays import Bools, Ints

_NOBODY = -1
# The shortest chains are sought until they have led through this many positions in all.
_MOST_VISITS = 3000


class ClashError(Exception):
    """These positions are more than the values that they may take."""

    def __init__(self, positions: list[int]) -> None:
        self.positions = sorted(positions)


def nearest_allowed(kinds: Ints, allowed: Bools, known: Ints | None = None) -> Ints:
    """Indices into ``kinds`` that make it allowed. Each wrong position starts a chain of exchanges.

    The chains are the shortest, while those are quick to find. After that, they follow any allowed ordering of the
    kinds. One that is ``known`` spares the search for it.
    """
    item_at = np.arange(len(kinds))
    holder = np.arange(len(kinds))  # the position of each item
    wrong = np.flatnonzero(~allowed[holder, kinds])
    holder[wrong] = _NOBODY
    visits = 0
    guide = None if known is None else kinds.argsort()[known.argsort().argsort()]
    for start in wrong.tolist():
        if visits <= _MOST_VISITS:
            item, wanted_by, visited = _shortest_chain(start, kinds, allowed, holder)
            visits += visited
        else:
            if guide is None:
                guide = _any_allowed(kinds, allowed)
            item, wanted_by = _guided_chain(start, guide, holder)
        # Back along the chain, each position takes the item that it wanted and lets go of its own.
        position = _NOBODY
        while position != start:
            position = wanted_by[item]
            released = item_at[position]
            item_at[position] = item
            holder[item] = position
            item = released
    return item_at


def _shortest_chain(start: int, kinds: Ints, allowed: Bools, holder: Ints) -> tuple[int, Ints, int]:
    """Breadth first from a position, to an item that nobody holds.

    Returns that item; for each item met, the position that wants it; and the number of positions visited.
    """
    wanted_by = np.full(len(kinds), _NOBODY)
    queue = [start]
    for visited, position in enumerate(queue, 1):
        items = np.flatnonzero(allowed[position, kinds] & (wanted_by == _NOBODY))
        distances = np.abs(kinds[items] - kinds[position])
        items = items[distances.argsort(kind="stable")]
        wanted_by[items] = position
        loose = items[holder[items] == _NOBODY]
        if len(loose):
            return loose[0], wanted_by, visited
        queue += holder[items].tolist()
    raise ClashError(queue)


def _any_allowed(kinds: Ints, allowed: Bools) -> Ints:
    """An item for each position, from a greatest flow of items to positions."""
    from scipy import sparse
    from scipy.sparse.csgraph import maximum_flow

    # The nodes are the positions, the items, a source and a sink.
    n = len(kinds)
    takers, taken = np.nonzero(allowed[:, kinds])
    tails = np.concatenate([takers, np.full(n, 2 * n), n + np.arange(n)])
    heads = np.concatenate([n + taken, np.arange(n), np.full(n, 2 * n + 1)])
    network = sparse.csr_array((np.ones(len(tails), dtype=np.int32), (tails, heads)), shape=(2 * n + 2, 2 * n + 2))
    positions, items = maximum_flow(network, 2 * n, 2 * n + 1).flow[:n, n : 2 * n].nonzero()
    holder = np.full(n, _NOBODY)
    holder[items] = positions
    if len(positions) < n:  # no chain leads on from a position that is left out, and the search for one says why
        _shortest_chain(int(np.setdiff1d(np.arange(n), positions)[0]), kinds, allowed, holder)
    return holder.argsort()


def _guided_chain(start: int, guide: Ints, holder: Ints) -> tuple[int, Ints]:
    """Each position wants the item that it has in the guide, until one of those is held by nobody."""
    item = guide[start]
    while holder[item] != _NOBODY:
        item = guide[holder[item]]
    return item, guide.argsort()
