"""Vectors and matrices of fractions. The long sums are done in whole numbers, which is many times faster."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

Vector = tuple[Fraction, ...]
Matrix = tuple[Vector, ...]


@dataclass(frozen=True, eq=False)
class Scaled:
    """A matrix of fractions, as Python's own integers over one denominator."""

    numerators: NDArray[Any]
    denominator: int

    def fractions(self) -> Matrix:
        """Each entry in its lowest terms."""
        return tuple(tuple(Fraction(entry, self.denominator) for entry in row) for row in self.numerators)

    def times_rows_of(self, other: "Scaled") -> "Scaled":
        """The scalar product of each of these rows with each of the other's."""
        return Scaled(self.numerators @ other.numerators.T, self.denominator * other.denominator)


@dataclass(frozen=True, eq=False)
class Elimination:
    """Gauss's elimination down the diagonal of a symmetric matrix, which completes the squares of its form.

    If the matrix is not ``semidefinite``, the ``pivots`` stop at the one that showed it.
    ``rows`` is the triangle that is left, with each row multiplied by some positive number.
    """

    pivots: Vector
    semidefinite: bool
    rows: NDArray[Any]

    @property
    def definite(self) -> bool:
        """Whether the form is positive in every direction."""
        return self.semidefinite and all(self.pivots)

    def weights_for(self, column: int) -> Vector:
        """The weights with which the columns before this one add up to it. Their pivots must not be 0."""
        weights: list[Fraction] = []
        for k in reversed(range(column)):
            row = self.rows[k]
            rest = row[column] - dot(row[k + 1 : column].tolist(), weights)
            weights.insert(0, rest / row[k])
        return tuple(weights)


def vector(entries: Sequence[int | Fraction]) -> Vector:
    """Whole numbers as fractions."""
    return tuple(map(Fraction, entries))


def dot(X: Sequence[Fraction], other: Sequence[Fraction]) -> Fraction:
    """The scalar product."""
    return sum((a * b for a, b in zip(X, other, strict=True) if a and b), Fraction(0))


def plus(X: Vector, other: Vector) -> Vector:
    """Entry by entry."""
    return tuple(a + b for a, b in zip(X, other, strict=True))


def minus(X: Vector, other: Vector) -> Vector:
    """Entry by entry."""
    return tuple(a - b for a, b in zip(X, other, strict=True))


def times(factor: Fraction | int, X: Vector) -> Vector:
    """Every entry multiplied by one number."""
    return tuple(factor * entry for entry in X)


def combined(weights: Sequence[Fraction], points: Sequence[Vector]) -> Vector:
    """The sum of the points, each times its weight."""
    return products(list(zip(*points, strict=True)), tuple(weights))


def scaled(rows: Sequence[Vector]) -> Scaled:
    """The same numbers, over their least common denominator."""
    denominator = math.lcm(*{entry.denominator for row in rows for entry in row})
    whole = [[entry.numerator * (denominator // entry.denominator) for entry in row] for row in rows]
    return Scaled(np.array(whole, dtype=object), denominator)


def products(rows: Sequence[Vector], X: Vector) -> Vector:
    """The scalar product of each row with X."""
    return scaled([X]).times_rows_of(scaled(rows)).fractions()[0]


def eliminate(matrix: Matrix) -> Elimination:
    """Bareiss's way (1968), in which every division comes out even. Columns beyond the square are carried along."""
    whole = scaled(matrix)
    rows = whole.numerators
    size = len(matrix)
    pivots: list[Fraction] = []
    previous = 1
    for k in range(size):
        pivot = rows[k, k]
        pivots.append(Fraction(pivot, previous * whole.denominator))
        is_a_saddle = pivot == 0 and rows[k, k:size].any()
        if pivot < 0 or is_a_saddle:
            return Elimination(tuple(pivots), semidefinite=False, rows=rows)
        if pivot > 0:
            rest = np.s_[k + 1 :]
            rows[rest, rest] = (pivot * rows[rest, rest] - np.outer(rows[rest, k], rows[k, rest])) // previous
            previous = pivot
    return Elimination(tuple(pivots), semidefinite=True, rows=rows)
