"""F with exact coefficients, and how a problem's floats are read as fractions."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property

import numpy as np

from permqp.paper.arithmetic import Matrix, Scaled, Vector, dot, plus, products, scaled, times
from permqp.problem import Problem, data_of
from permqp.problem.arrays import Floats

# A decimal of so few digits is what was typed. A longer one may stand for a simple fraction, or have been rounded.
_SURE_DIGITS = 12
_LARGEST_DENOMINATOR = 1000
# Larger floats lie so far apart that they would meet such fractions by chance.
_LARGEST_RECOGNISED = 1e6


@dataclass(frozen=True)
class Quadratic:
    """F(X) = XᵀNX + XᵀB + c, with N symmetric."""

    N: Matrix
    B: Vector
    c: Fraction

    @cached_property
    def scaled_N(self) -> Scaled:
        """N, ready for long sums."""
        return scaled(self.N)

    def times_N(self, X: Vector) -> Vector:
        """NX."""
        return scaled([X]).times_rows_of(self.scaled_N).fractions()[0]

    def bend(self, direction: Vector) -> Fraction:
        """DᵀND: by how much F leaves its tangent, over the length of the direction D."""
        return self.bends([direction])[0]

    def bends(self, directions: list[Vector]) -> Vector:
        """`bend`, for many at once."""
        rows = scaled(directions)
        bent = rows.times_rows_of(self.scaled_N)
        totals = (rows.numerators * bent.numerators).sum(axis=1)
        return tuple(Fraction(total, rows.denominator * bent.denominator) for total in totals)

    def value(self, X: Vector) -> Fraction:
        """F(X)."""
        return self.values([X])[0]

    def values(self, points: list[Vector]) -> Vector:
        """`value`, for many at once."""
        return tuple(total + self.c for total in plus(self.bends(points), products(points, self.B)))

    def gradient(self, X: Vector) -> Vector:
        """G = 2NX + B."""
        return plus(times(2, self.times_N(X)), self.B)

    def shifted(self, s: Fraction, gamma: Vector) -> "Quadratic":
        """F + s(‖X‖² − ‖γ‖²), which equals F on every ordering of γ."""
        N = tuple((*row[:i], row[i] + s, *row[i + 1 :]) for i, row in enumerate(self.N))
        return Quadratic(N, self.B, self.c - s * dot(gamma, gamma))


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
