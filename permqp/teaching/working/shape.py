"""F's shape on the plane: whether it is convex, a short shift that makes it so, and the hints that paper/ takes."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

import numpy as np
from scipy.optimize import nnls

from permqp.paper.arithmetic import Elimination, Matrix, eliminate, scaled, times
from permqp.paper.limit import Combination
from permqp.paper.statement import Quadratic
from permqp.teaching.working.exact_data import Allowed

# λ is rounded down to a multiple of 10ᵏ/p, with the first p of these that keeps this share of it.
_PARTS = (1, 2, 4, 10)
_SHARE_KEPT = Fraction(9, 10)
# More than the error of an eigenvalue in floats, as a share of the matrix's largest entry.
_FLOAT_ERROR = Fraction(1, 10**11)
# The guess at Y treats a flat direction as having this share of F's size for its curvature.
_LEAST_CURVATURE = 1e-7


@dataclass(frozen=True)
class Shape:
    """The ``matrix`` is of F itself. Everything else is of ``sign``·F, which is minimised."""

    F: Quadratic
    orderings: Allowed
    sign: int

    @cached_property
    def matrix(self) -> Matrix:
        """UᵀNV for each two directions of the plane."""
        return self.orderings.on_the_plane(self.F.N)

    @cached_property
    def squares(self) -> Elimination:
        """The curvature with its squares completed. The function is convex if that is semidefinite."""
        return eliminate(tuple(times(self.sign, row) for row in self.matrix))

    def lowered(self, curvature: Fraction) -> "Shape":
        """With this curvature taken out in every direction, by a shift."""
        return replace(self, F=self.F.shifted(-self.sign * curvature, self.orderings.gamma))


def short_shift(shape: Shape) -> Fraction:
    """The least round number which, added to the curvature, leaves it positive in every direction."""
    unit = _power_of_ten(_size(shape) / 5)
    if all(entry.denominator == 1 for row in shape.matrix for entry in row):
        unit = max(unit, Fraction(1))
    multiple = max(1, math.floor(-_least_curvature(shape) / unit))
    while not shape.lowered(-multiple * unit).squares.definite:
        multiple += 1
    return multiple * unit


def short_lambdas(shape: Shape) -> Iterator[Fraction]:
    """Short fractions, falling from about the least curvature of a convex F. They are 0 only if that curvature is."""
    if not shape.matrix or not shape.squares.definite:
        yield Fraction(0)
        return
    estimate = max(_least_curvature(shape), Fraction(0)) + _FLOAT_ERROR * _size(shape)
    for k in itertools.count(1):
        short = _short_below(estimate)
        yield short
        estimate = short / 2**k  # the estimate was mere rounding, so come down ever faster


def near_Y(shape: Shape) -> Combination:
    """Found in floats. Any combination would do, but each vertex that is missing costs an elimination."""
    orderings = shape.orderings
    sign = shape.sign
    corner = orderings.allowed[0]
    directions = orderings.directions
    vertices = scaled(orderings.allowed)
    offsets = (vertices.numerators - vertices.numerators[0])[:, [i for i, _ in directions]]
    farthest = np.abs(offsets).max()
    reach = Fraction(farthest, vertices.denominator)
    G = shape.F.gradient(corner)
    slopes = tuple(G[i] - G[last] for i, last in directions)
    matrix = [times(reach, row) for row in shape.matrix]
    size = max(abs(entry) for row in [slopes, *matrix] for entry in row)
    if size == 0 or reach == 0:
        return {corner: Fraction(1)}

    # Stretched so that F is the squared distance from its centre, the task is to find the point of L nearest to that.
    curvatures, axes = np.linalg.eigh(np.array([times(sign / size, row) for row in matrix], dtype=float))
    stretch = np.sqrt(np.maximum(curvatures, _LEAST_CURVATURE))
    centre = -np.array(times(sign / size, slopes), dtype=float) @ axes / (2 * stretch)
    points = (offsets / farthest).astype(float) @ axes * stretch - centre
    target = np.append(np.zeros(len(centre)), 1.0)
    try:
        weights, _ = nnls(np.vstack([points.T, np.ones(len(points))]), target)
    except RuntimeError:  # it ran out of steps
        return {corner: Fraction(1)}
    chosen = {X: Fraction(weight) for X, weight in zip(orderings.allowed, weights.tolist(), strict=True) if weight > 0}
    total = sum(chosen.values())
    return {X: weight / total for X, weight in chosen.items()} or {corner: Fraction(1)}


def _size(shape: Shape) -> Fraction:
    return max(abs(entry) for row in shape.matrix for entry in row) or Fraction(1)


def _least_curvature(shape: Shape) -> Fraction:
    """An estimate in floats."""
    size = _size(shape)
    matrix = np.array([times(shape.sign / size, row) for row in shape.matrix], dtype=float)
    directions = np.array([shape.orderings.direction(*pair) for pair in shape.orderings.directions], dtype=float)
    to_orthonormal = np.linalg.inv(np.linalg.cholesky(directions @ directions.T))
    return size * Fraction(np.linalg.eigvalsh(to_orthonormal @ matrix @ to_orthonormal.T)[0])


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
