"""What every polytope of orderings offers, whatever the values are."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator

import numpy as np

from permqp.problem.arrays import Floats, Ints, SharedItems

# The memory allowed for the vertices that wait in a lazy ranking's heap.
MAX_FRONTIER_BYTES = 200_000_000


class FrontierFullError(Exception):
    """The ranking cannot go on within its memory."""


class RankedVertices(Iterator[tuple[float, Ints]]):
    """Vertices with their scores, in rising order."""

    def work_ahead(self) -> bool:
        """Do a brief part of the work for the next vertex, so that a caller can pause. False if none was left."""
        return False


class Polytope(ABC):
    """The hull of the orderings of ``values``, one row each.

    An ordering is held as an *arrangement*: for each position, the *kind* of its value, which is that value's index
    among the distinct ones. Equal values therefore never make two arrangements of one vertex.

    Attributes
    ----------
    n, m
        The number of values, and the length of each: 1 for numbers.
    kind_values, copies
        For each kind, its value as a row, and how often that occurs.
    given, rising
        The arrangement of the values as given, and the one in which the kinds rise.
    count
        The number of vertices.
    """

    def __init__(self, values: Floats, given: Ints) -> None:
        self.n: int = values.shape[0]
        self.m: int = values.shape[1]
        _, first_copies = np.unique(given, return_index=True)
        self.kind_values = values[first_copies]
        self.copies = np.bincount(given)
        self.given = given
        self.rising = np.sort(given)
        self.count = count_orderings(given)

    def vertex(self, arrangement: Ints) -> Floats:
        """Its values, laid end to end."""
        return self.kind_values[arrangement].ravel()

    def perm(self, arrangement: Ints) -> Ints:
        """Indices into the values as given; equal values keep their order."""
        perm = np.empty(self.n, dtype=np.intp)
        perm[np.argsort(arrangement, kind="stable")] = np.argsort(self.given, kind="stable")
        return perm

    def mirror_image(self, arrangement: Ints) -> Ints:
        """The smallest kind takes the place of the largest, and so on."""
        return len(self.kind_values) - 1 - arrangement

    def arrangements(self, block: int = 50_000) -> "Arrangements":
        """Every vertex once, in blocks of at most ``block`` rows."""
        return Arrangements(self.copies, block)

    @abstractmethod
    def minimiser(self, G: Floats) -> Ints:
        """The arrangement whose vertex Z minimises ZᵀG."""

    @abstractmethod
    def ranked(self, G: Floats) -> RankedVertices:
        """Every vertex X once, lazily, with XᵀG, in rising order of XᵀG. It can be copied and pickled on the way."""

    def nearest_vertex(self, point: Floats) -> Ints:
        """All vertices have one length, so the nearest is the one that goes furthest in the point's direction."""
        return self.minimiser(-point)


class Arrangements(Iterator[Ints]):
    """Blocks of arrangements with so many ``copies`` of each kind. It can be copied and pickled on the way."""

    def __init__(self, copies: Ints, block: int) -> None:
        self._n = int(copies.sum())
        self._most_heads = max(1, block // len(copies))
        # Each entry has the heads of some arrangements, a row each; the copies of each kind that they leave; and how
        # many of the heads that are one longer have been dealt with. There is at most one entry for each length.
        self._pending: list[tuple[Ints, Ints, int]] = SharedItems()
        self._pending.append((np.empty((1, 0), dtype=np.int16), copies[None].astype(np.int16), 0))

    def __next__(self) -> Ints:
        while self._pending:
            heads, unused, done = self._pending.pop()
            rows, next_kinds = np.nonzero(unused)
            if heads.shape[1] + 1 == self._n:
                return np.column_stack([heads[rows], next_kinds.astype(np.int16)])
            part = slice(done, done + self._most_heads)
            if part.stop < len(rows):
                self._pending.append((heads, unused, part.stop))
            longer = np.column_stack([heads[rows[part]], next_kinds[part].astype(np.int16)])
            left = unused[rows[part]]
            left[np.arange(len(left)), next_kinds[part]] -= 1
            self._pending.append((longer, left, 0))
        raise StopIteration


def count_orderings(gamma: Floats | Ints) -> int:
    """The distinct ones, of numbers or of vectors."""
    _, copies = np.unique(gamma + 0.0, axis=0, return_counts=True)  # adding 0 makes −0 the same as 0
    return math.factorial(len(gamma)) // math.prod(map(math.factorial, copies.tolist()))
