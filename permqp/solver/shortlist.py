"""What a run remembers in bounded memory: its best few orderings, and a sample of each long sequence."""

from bisect import insort
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Generic, TypeVar

import numpy as np

from permqp.problem.arrays import Ints

Record = TypeVar("Record")


@dataclass(frozen=True, eq=False)
class Candidate:
    """An allowed vertex, with its value of f."""

    value: float
    arrangement: Ints

    @cached_property
    def key(self) -> bytes:
        """The same for equal arrangements, whatever their type of integer."""
        return self.arrangement.astype(np.int16).tobytes()


class Shortlist:
    """Up to ``capacity`` candidates, in rising order of value. Of equal ones, the first to be seen comes first."""

    def __init__(self, capacity: int) -> None:
        self.capacity = capacity
        self.keys: set[bytes] = set()
        self._candidates: list[Candidate] = []

    def __len__(self) -> int:
        return len(self._candidates)

    def __iter__(self) -> Iterator[Candidate]:
        return iter(self._candidates)

    def __getitem__(self, rank: int) -> Candidate:
        return self._candidates[rank]

    def has_room_for(self, value: float) -> bool:
        """Whether a new ordering with this value would stay on the list."""
        return len(self._candidates) < self.capacity or value < self._candidates[-1].value

    def add(self, value: float, arrangement: Ints) -> bool:
        """False if it is listed already. Ctrl-C may strike between any two lines, and leaves none listed twice."""
        candidate = Candidate(value, arrangement.copy())
        if candidate.key in self.keys:
            return False
        self.keys.add(candidate.key)
        insort(self._candidates, candidate, key=lambda listed: listed.value)
        if len(self._candidates) > self.capacity:
            self.keys.remove(self._candidates.pop().key)
        return True


class Sample(Generic[Record]):
    """Keeps all of the start, the last record, and an even sample between: ``most`` in all."""

    def __init__(self, most: int) -> None:
        self._start_length = most // 2
        self._kept: list[Record] = []
        self._last: list[Record] = []  # empty, or the latest record
        self._seen = 0
        self._stride = 1

    def add(self, record: Record) -> None:
        """The record before it stays, if it falls on the stride. A full sample is thinned by half."""
        beyond_start = self._seen - 1 - self._start_length
        if beyond_start % self._stride == 0:
            self._kept += self._last
        self._last = [record]
        self._seen += 1
        if len(self._kept) >= 2 * self._start_length:
            self._kept[self._start_length :] = self._kept[self._start_length :: 2]
            self._stride *= 2

    def items(self) -> tuple[Record, ...]:
        """In the order in which they came."""
        return (*self._kept, *self._last)
