"""The open subtrees."""

import heapq
import itertools
import math
from collections.abc import Iterator

from permqp.methods.branch.task import Subtree

MAX_BYTES = 40_000_000


class Pool:
    """Gives out the lowest bound first, which is what makes the global bound rise.

    When that queue is full, new subtrees go on a stack instead and are finished depth first. A depth-first
    search needs only one subtree for each depth, so memory stays bounded however long the run.
    """

    def __init__(self, whole: Subtree) -> None:
        self._queue: list[tuple[float, int, Subtree]] = []
        self._stack: list[Subtree] = []
        self._tickets = itertools.count()
        self._queued_bytes = 0
        self.add([whole])

    def __len__(self) -> int:
        return len(self._queue) + len(self._stack)

    def __iter__(self) -> Iterator[Subtree]:
        return itertools.chain((entry[2] for entry in self._queue), self._stack)

    @property
    def bound(self) -> float:
        queued = self._queue[0][0] if self._queue else math.inf
        return min([queued, *(subtree.bound for subtree in self._stack)])

    def add(self, subtrees: list[Subtree]) -> None:
        for subtree in sorted(subtrees, key=lambda subtree: len(subtree.path)):
            if self._queued_bytes > MAX_BYTES:
                self._stack.append(subtree)
            else:
                self._queued_bytes += subtree.size
                heapq.heappush(self._queue, (subtree.bound, next(self._tickets), subtree))

    def take(self, most: int, cutoff: float) -> list[Subtree]:
        """Up to ``most`` subtrees; those that can no longer hold a better vertex are dropped on the way."""
        taken: list[Subtree] = []
        while self and len(taken) < most:
            if self._stack:
                subtree = self._stack.pop()
            elif taken and self._queued_bytes > MAX_BYTES:
                break
            else:
                subtree = heapq.heappop(self._queue)[2]
                self._queued_bytes -= subtree.size
            if subtree.bound < cutoff:
                taken.append(subtree)
        return taken
