"""The open subtrees."""

import heapq
import itertools
import math
from collections.abc import Iterator
from typing import NamedTuple

from permqp.methods.branch import parameters
from permqp.methods.branch.task import Subtree
from permqp.numeric.sharing import SharedItems


class _Queued(NamedTuple):
    bound: float
    ticket: int  # of equal bounds, the older goes first
    subtree: Subtree


class Pool:
    """Gives out the lowest bound first, which is what makes the global bound rise.

    When that queue is full, new subtrees overflow onto a pile instead, and are finished depth first. A depth-first
    search needs only one subtree for each depth, so memory stays bounded however long the run.
    """

    def __init__(self, whole: Subtree) -> None:
        self._queue: list[_Queued] = SharedItems()
        self._overflow: list[Subtree] = SharedItems()
        self._tickets = 0
        self._queued_bytes = 0
        self.add([whole])

    def __len__(self) -> int:
        return len(self._queue) + len(self._overflow)

    def __iter__(self) -> Iterator[Subtree]:
        return itertools.chain((queued.subtree for queued in self._queue), self._overflow)

    @property
    def bound(self) -> float:
        """The least of all that it holds; infinite if it is empty."""
        bounds = [subtree.bound for subtree in self._overflow]
        if self._queue:
            bounds.append(self._queue[0].bound)
        return min(bounds, default=math.inf)

    @property
    def _queue_is_full(self) -> bool:
        return self._queued_bytes > parameters.POOL_BYTES

    def add(self, subtrees: list[Subtree]) -> None:
        """The deepest go in last, so that on the pile they come out first."""
        for subtree in sorted(subtrees, key=lambda subtree: len(subtree.path)):
            if self._queue_is_full:
                self._overflow.append(subtree)
            else:
                self._queued_bytes += subtree.bytes_held
                self._tickets += 1
                heapq.heappush(self._queue, _Queued(subtree.bound, self._tickets, subtree))

    def take(self, most: int, cutoff: float) -> list[Subtree]:
        """Up to ``most`` subtrees; those that can no longer hold a better vertex are dropped on the way."""
        taken: list[Subtree] = []
        while self and len(taken) < most:
            if self._overflow:
                subtree = self._overflow.pop()
            elif taken and self._queue_is_full:
                break
            else:
                subtree = heapq.heappop(self._queue).subtree
                self._queued_bytes -= subtree.bytes_held
            if subtree.bound < cutoff:
                taken.append(subtree)
        return taken
