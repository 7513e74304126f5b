"""§1. Find the least F(X) among the orderings X of the numbers γ."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import accumulate

from permqp.paper import appendix
from permqp.paper.arithmetic import Matrix, Scaled, Vector, dot, plus, scaled, times


@dataclass(frozen=True)
class Quadratic:
    """F(X) = XᵀNX + XᵀB + c, with N symmetric (1.1)."""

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

    def curvature(self, D: Vector) -> Fraction:
        """DᵀND: how far F has risen above its tangent plane after the displacement D, as in (3.1)."""
        row = scaled([D])
        return row.times_rows_of(self.scaled_N).times_rows_of(row).fractions()[0][0]

    def value(self, X: Vector) -> Fraction:
        """F(X)."""
        return self.curvature(X) + dot(X, self.B) + self.c

    def gradient(self, X: Vector) -> Vector:
        """G = 2NX + B."""
        return plus(times(2, self.times_N(X)), self.B)

    def shifted(self, s: Fraction, gamma: Vector) -> "Quadratic":
        """F + s(‖X‖² − ‖γ‖²), which equals F on Ω. This is how an F that is not convex is made so."""
        N = tuple((*row[:i], row[i] + s, *row[i + 1 :]) for i, row in enumerate(self.N))
        return Quadratic(N, self.B, self.c - s * dot(gamma, gamma))


@dataclass(frozen=True)
class Orderings:
    """The set Ω. Its points are the vertices of their convex hull L (1.3), and all have the same sum."""

    gamma: Vector

    @property
    def directions(self) -> list[tuple[int, int]]:
        """A basis of the plane that holds L. A pair (i, j) stands for eᵢ − eⱼ."""
        last = len(self.gamma) - 1
        return [(position, last) for position in range(last)] if len(set(self.gamma)) > 1 else []

    def on_the_plane(self, N: Matrix) -> Matrix:
        """N restricted to the plane, in the basis of the `directions`."""
        directions = self.directions
        return tuple(tuple(N[i][j] - N[i][b] - N[a][j] + N[a][b] for j, b in directions) for i, a in directions)

    def holds(self, X: Vector) -> bool:
        """Whether X is in L: its k smallest entries add up to at least γ's, for each k, and all of them to as much."""
        surpluses = list(accumulate(x - value for x, value in zip(sorted(X), sorted(self.gamma), strict=True)))
        return min(surpluses) == 0 and surpluses[-1] == 0

    def lowest(self, G: Vector) -> Vector:
        """The Z in L with the least ZᵀG (2.1). It is a vertex: the smallest γ goes where G is largest, and so on."""
        largest_first = sorted(range(len(G)), key=G.__getitem__, reverse=True)
        value_at = dict(zip(largest_first, sorted(self.gamma), strict=True))
        return tuple(value_at[position] for position in range(len(G)))

    def ranked(self, G: Vector) -> Iterator[tuple[Fraction, Vector]]:
        """XᵀG and X for each vertex, in the order (3.3)."""
        return appendix.ranked(self.lowest(G), G)
