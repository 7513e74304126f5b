"""A `Problem` in fractions, as paper/ takes it: its floats as they were typed, its F, and its allowed orderings."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cache

import numpy as np

from permqp.paper.arithmetic import Scaled, Vector, dot, products, scaled, times
from permqp.paper.statement import Orderings, Quadratic
from permqp.problem import Problem, allowed_pairs, data_of, first_allowed
from permqp.problem.arrays import Floats, kinds_of
from permqp.problem.constraints import distinct_values

# A decimal of so few digits is what was typed. A longer one may stand for a simple fraction, or have been rounded.
_SURE_DIGITS = 12
_LARGEST_DENOMINATOR = 1000
# Larger floats lie so far apart that they would meet such fractions by chance.
_LARGEST_RECOGNISED = 1e6


@dataclass(frozen=True)
class Allowed(Orderings):
    """Ω under constraints, or of vectors: the ``allowed`` orderings, laid flat with ``width`` numbers at a position.

    ``gamma`` is as given, or the nearest to that which is allowed. ``free`` are the positions that are not fixed.
    L is the hull of all orderings that keep the fixed values, since a sort cannot heed forbidden ones.
    Vectors are not sorted, so for them it is the hull of the allowed orderings.
    """

    allowed: tuple[Vector, ...]
    free: tuple[int, ...]
    width: int
    is_constrained: bool

    @property
    def free_values(self) -> Vector:
        """The numbers that the free positions share, in rising order."""
        return tuple(sorted(self.gamma[position] for position in self.free))

    @property
    def directions(self) -> list[tuple[int, int]]:
        """A basis of the plane. Each direction adds 1 to the first entry of its pair, and takes 1 from the second."""
        if len(self.allowed) == 1 and (self.width > 1 or len(set(self.free_values)) <= 1):
            return []
        *others, last = (position * self.width for position in self.free)
        return [(other + k, last + k) for other in others for k in range(self.width)]

    def direction(self, up: int, down: int) -> Vector:
        """One of the `directions`, written out."""
        return tuple(Fraction((k == up) - (k == down)) for k in range(len(self.gamma)))

    def lowest(self, G: Vector) -> Vector:
        """The vertex with the least product with G. In a tie, the earlier position gets the smaller number."""
        if self.width > 1:
            scores = products(self.allowed, G)
            return self.allowed[scores.index(min(scores))]
        on_the_free = Orderings(self.free_values).lowest(tuple(G[position] for position in self.free))
        value_at = dict(zip(self.free, on_the_free, strict=True))
        return tuple(value_at.get(position, fixed) for position, fixed in enumerate(self.gamma))

    def ranked(self, G: Vector) -> Iterator[tuple[Fraction, Vector]]:
        """The appendix's swaps cannot rank vectors, and might pass any number of orderings that are not allowed."""
        if self.width > 1 or self.is_constrained:
            return iter(sorted(zip(products(self.allowed, G), self.allowed, strict=True)))
        return super().ranked(G)

    def holds(self, X: Vector) -> bool:
        """Whether X is in L. Of vectors, only the orderings themselves are recognised."""
        if self.width > 1:
            return X in self.allowed
        keeps_the_fixed = all(X[k] == self.gamma[k] for k in range(len(X)) if k not in self.free)
        return keeps_the_fixed and super().holds(X)

    def blocks(self, X: Vector) -> list[list[int]]:
        """The least face that holds a point of L: the groups of free positions that share out the same values."""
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


def as_typed(value: float) -> Fraction:
    """The float's shortest decimal; but 0.3333333333333333 is 1/3, and a long whole number is itself."""
    value = float(value)
    if _is_short(value):
        return Fraction(repr(value))
    if value.is_integer():
        return Fraction(value)
    return _simple_fraction(value) or Fraction(repr(value))


def may_be_rounded(value: float) -> bool:
    """Whether `as_typed` may differ from the number that was meant, since a float could not hold that."""
    if _is_short(value):
        return False
    if value.is_integer():
        return abs(value) >= 2**53
    return _simple_fraction(value) is None


def _is_short(value: float) -> bool:
    return len(Decimal(repr(value)).normalize().as_tuple().digits) <= _SURE_DIGITS


def _simple_fraction(value: float) -> Fraction | None:
    """One to which this is the nearest float."""
    simple = Fraction(value).limit_denominator(_LARGEST_DENOMINATOR)
    return simple if float(simple) == value and abs(value) < _LARGEST_RECOGNISED else None


def numbers_of(problem: Problem) -> list[float]:
    """Each distinct number of its data."""
    numbers: list[float] = np.unique(np.concatenate([[problem.c], *map(np.ravel, data_of(problem).values())])).tolist()
    return numbers


def vector_as_typed(values: Floats) -> Vector:
    """All the entries, laid flat."""
    return tuple(map(as_typed, np.ravel(values).tolist()))


def quadratic_of(problem: Problem) -> Quadratic:
    """A fit is multiplied out exactly. Of any other N, only the symmetric part counts."""
    if problem.fit:
        columns = tuple(map(vector_as_typed, problem.fit.A.T))
        b = vector_as_typed(problem.fit.b)
        A = scaled(columns)
        return Quadratic(A.times_rows_of(A).fractions(), times(-2, products(columns, b)), dot(b, b))
    given = scaled(tuple(map(vector_as_typed, problem.N)))
    symmetric = Scaled(given.numerators + given.numerators.T, 2 * given.denominator)
    return Quadratic(symmetric.fractions(), vector_as_typed(problem.B), as_typed(problem.c))


def orderings_of(problem: Problem) -> Allowed:
    """Lists them all, so count them first."""
    values = [vector_as_typed(np.array(value)) for value in distinct_values(problem.gamma)]
    allowed = sorted(tuple(entry for kind in kinds for entry in values[kind]) for kinds in _kinds_of_each(problem))
    first = vector_as_typed(problem.gamma[first_allowed(problem)])
    free = tuple(position for position in range(problem.n) if position not in problem.fixed)
    return Allowed(first, tuple(allowed), free, len(values[0]), problem.constrained)


def _kinds_of_each(problem: Problem) -> list[list[int]]:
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
