"""How F bends on the plane: whether it is a bowl, a short shift that makes it one, and a short λ that is safe."""

import itertools
import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from permqp.paper.arithmetic import Elimination, Matrix, eliminate, minus, times
from permqp.paper.orderings import Orderings
from permqp.paper.quadratic import Quadratic

# A safe λ is a whole number of one of these parts of a power of ten: the first that keeps so much of the true λ.
_PARTS = (1, 2, 4, 10)
_SHARE_KEPT = Fraction(9, 10)
# More than the error of an eigenvalue in floats, as a share of the matrix's largest entry.
_FLOAT_ERROR = Fraction(1, 10**11)


@dataclass(frozen=True)
class Shape:
    """N on the plane, as ``bends``: UᵀNV for each two of its directions. ``lengths`` has UᵀV.

    Everything else is of ``sign``·F, which is minimised.
    """

    bends: Matrix
    lengths: Matrix
    sign: int

    @cached_property
    def squares(self) -> Elimination:
        """The bend with its squares completed. F is a bowl if that is semidefinite."""
        return eliminate(tuple(times(self.sign, row) for row in self.bends))

    def lowered(self, curvature: Fraction) -> "Shape":
        """With so much curvature taken out in every direction."""
        pairs = zip(self.bends, self.lengths, strict=True)
        bends = tuple(minus(row, times(self.sign * curvature, lengths)) for row, lengths in pairs)
        return Shape(bends, self.lengths, self.sign)


def shape_of(F: Quadratic, orderings: Orderings, sign: int) -> Shape:
    """F's shape on the plane of these orderings."""
    indices = range(len(F.B))
    identity = tuple(tuple(Fraction(i == j) for j in indices) for i in indices)
    return Shape(orderings.on_the_plane(F.N), orderings.on_the_plane(identity), sign)


def short_shift(shape: Shape) -> Fraction:
    """The least round number which, added to the curvature, leaves it positive in every direction."""
    unit = _power_of_ten(_size(shape) / 5)
    if all(entry.denominator == 1 for row in shape.bends for entry in row):
        unit = max(unit, Fraction(1))
    multiple = max(1, math.floor(-_least_curvature(shape) / unit))
    while not shape.lowered(-multiple * unit).squares.definite:
        multiple += 1
    return multiple * unit


def safe_curvature(shape: Shape) -> Fraction:
    """A short fraction that is at most the least curvature of a bowl, and 0 only if that is."""
    if not shape.bends or not shape.squares.definite:
        return Fraction(0)
    estimate = max(_least_curvature(shape), Fraction(0)) + _FLOAT_ERROR * _size(shape)
    retreats = (Fraction(1, 2**k) for k in itertools.count(1))
    while not shape.lowered(curvature := _short_below(estimate)).squares.semidefinite:
        estimate = curvature * next(retreats)  # the estimate was mere rounding, so come down ever faster
    return curvature


def _size(shape: Shape) -> Fraction:
    return max(abs(entry) for row in shape.bends for entry in row) or Fraction(1)


def _least_curvature(shape: Shape) -> Fraction:
    """An estimate in floats."""
    size = _size(shape)
    bends = np.array([times(shape.sign / size, row) for row in shape.bends], dtype=float)
    to_orthonormal = np.linalg.inv(np.linalg.cholesky(np.array(shape.lengths, dtype=float)))
    return size * Fraction(np.linalg.eigvalsh(to_orthonormal @ bends @ to_orthonormal.T)[0])


def _short_below(value: Fraction) -> Fraction:
    power = _power_of_ten(value)
    units = [power / parts for parts in _PARTS]
    candidates = [value // unit * unit for unit in units]
    return next(short for short in candidates if short >= _SHARE_KEPT * value)


def _power_of_ten(value: Fraction) -> Fraction:
    """The greatest that is not above a positive value."""
    exponent = round(math.log10(value.numerator) - math.log10(value.denominator))
    power = Fraction(10) ** exponent
    return power if power <= value else power / 10
