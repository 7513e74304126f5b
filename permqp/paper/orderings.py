"""The orderings of γ in fractions: all that are allowed, the lowest on a slope, and the plane that holds them."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache

import numpy as np

from permqp.paper.arithmetic import Matrix, Vector, products
from permqp.paper.quadratic import vector_as_typed
from permqp.problem import Problem, allowed_pairs, first_allowed
from permqp.problem.arrays import kinds_of
from permqp.problem.constraints import distinct_values


@dataclass(frozen=True)
class Orderings:
    """The ``allowed`` orderings, each laid flat, with ``width`` numbers for each position.

    ``first`` is γ as given, or the nearest to it that is allowed. ``free`` are the positions that are not fixed.
    Y is sought among the blends of all orderings that keep the fixed values, since a sort cannot heed forbidden ones.
    Vectors are not sorted, so for them it is the blends of the allowed orderings.
    """

    allowed: tuple[Vector, ...]
    first: Vector
    free: tuple[int, ...]
    width: int

    @property
    def free_values(self) -> Vector:
        """The numbers that the free positions share, in rising order."""
        return tuple(sorted(self.first[position] for position in self.free))

    @property
    def directions(self) -> list[tuple[int, int]]:
        """A basis of the plane. Each direction adds 1 to the first entry of its pair, and takes 1 from the second."""
        if len(self.allowed) == 1 and (self.width > 1 or len(set(self.free_values)) <= 1):
            return []
        *others, last = (position * self.width for position in self.free)
        return [(other + k, last + k) for other in others for k in range(self.width)]

    def direction(self, up: int, down: int) -> Vector:
        """One of the `directions`, written out."""
        return tuple(Fraction((k == up) - (k == down)) for k in range(len(self.first)))

    def lowest(self, slope: Vector) -> Vector:
        """The vertex with the least product with ``slope``. In a tie, the earlier position gets the smaller number."""
        if self.width > 1:
            scores = products(self.allowed, slope)
            return self.allowed[scores.index(min(scores))]
        vertex = list(self.first)
        steepest_first = sorted(self.free, key=lambda position: -slope[position])
        for position, value in zip(steepest_first, self.free_values, strict=True):
            vertex[position] = value
        return tuple(vertex)

    def on_the_plane(self, N: Matrix) -> Matrix:
        """UᵀNV for each two of the `directions`."""
        directions = self.directions
        return tuple(tuple(N[i][j] - N[i][b] - N[a][j] + N[a][b] for j, b in directions) for i, a in directions)

    def holds(self, X: Vector) -> bool:
        """Whether X is one of the blends. Of vectors, only the orderings themselves are recognised."""
        if self.width > 1:
            return X in self.allowed
        keeps_the_fixed = all(X[k] == self.first[k] for k in range(len(X)) if k not in self.free)
        surpluses = self._surpluses(X)
        return keeps_the_fixed and min(surpluses, default=0) >= 0 and sum(X) == sum(self.first)

    def blocks(self, X: Vector) -> list[list[int]]:
        """The least face that holds a blend of numbers: the groups of free positions that share out the same values."""
        blocks: list[list[int]] = [[]]
        for position, surplus in zip(self._rising(X), self._surpluses(X), strict=True):
            blocks[-1].append(position)
            if surplus == 0:
                blocks.append([])
        return [sorted(block) for block in blocks if block]

    def _rising(self, X: Vector) -> list[int]:
        return sorted(self.free, key=X.__getitem__)

    def _surpluses(self, X: Vector) -> Vector:
        """By how much the k smallest free entries of X exceed the k smallest values, for each k."""
        pairs = zip(self._rising(X), self.free_values, strict=True)
        return tuple(itertools.accumulate(X[position] - value for position, value in pairs))


def orderings_of(problem: Problem) -> Orderings:
    """Lists them all, so count them first."""
    values = [vector_as_typed(np.array(value)) for value in distinct_values(problem.gamma)]
    allowed = sorted(tuple(entry for kind in kinds for entry in values[kind]) for kinds in _arrangements(problem))
    first = vector_as_typed(problem.gamma[first_allowed(problem)])
    free = tuple(position for position in range(problem.n) if position not in problem.fixed)
    return Orderings(tuple(allowed), first, free, len(values[0]))


def _arrangements(problem: Problem) -> list[list[int]]:
    """The kind at each position, for every allowed ordering. The positions with the least choice are filled first."""
    choices = [np.flatnonzero(row).tolist() for row in allowed_pairs(problem)]
    order = sorted(range(problem.n), key=lambda position: len(choices[position]))

    @cache  # so that no dead end is walked twice
    def endings(copies_left: tuple[int, ...]) -> Sequence[tuple[int, ...]]:
        filled = problem.n - sum(copies_left)
        if filled == problem.n:
            return [()]
        found = []
        for kind in choices[order[filled]]:
            if copies_left[kind]:
                fewer = (*copies_left[:kind], copies_left[kind] - 1, *copies_left[kind + 1 :])
                found += [(kind, *ending) for ending in endings(fewer)]
        return found

    turn_of = np.argsort(order).tolist()
    copies = tuple(np.bincount(kinds_of(problem.gamma)).tolist())
    return [[kinds[turn] for turn in turn_of] for kinds in endings(copies)]
