"""F = ‖AX − b‖². Multiplied out and rounded to floats, it would lose all its digits where the fit is nearly exact."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from permqp.problem.arrays import Floats, make_read_only
from permqp.problem.double_double import WIDE_ROUNDING, Wide, row_blocks, tall_product, wide_product, widen
from permqp.problem.terms import Terms

# A is multiplied out in blocks of this many rows, since that takes about ten times a block's memory.
_ROWS_AT_ONCE = 4096
# Residuals with all their digits take about 0.1 s for this many products, and no limit can interrupt them.
_MOST_PRODUCTS = 3 * 10**6


@dataclass(frozen=True, eq=False)
class Fit:
    """The data of a least-squares problem, from which F is computed without multiplying it out."""

    A: Floats
    b: Floats

    @cached_property
    def expanded(self) -> tuple[Wide, Wide, Wide]:
        """N = AᵀA, B = −2Aᵀb and c = bᵀb."""
        products = widen(0.0)
        for top in range(0, len(self.b), _ROWS_AT_ONCE):
            rows = slice(top, top + _ROWS_AT_ONCE)
            columns = np.vstack([self.A[rows].T, self.b[rows]])
            products += wide_product(columns, columns)
        upper = np.triu(np.ones(products.high.shape, dtype=bool))  # so that N is symmetric to the last digit
        high = np.where(upper, products.high, products.high.T)
        low = np.where(upper, products.low, products.low.T)
        symmetric = Wide(high, low)
        N = symmetric[:-1, :-1]
        B = symmetric[:-1, -1] * widen(-2.0)
        make_read_only(N.high, N.low, B.high, B.low)
        return N, B, symmetric[-1, -1]

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Pickling and deep copying make new arrays, which NumPy leaves writable."""
        vars(self).update(state)
        make_read_only(self.A, self.b)
        if "expanded" in state:
            N, B, _ = self.expanded
            make_read_only(N.high, N.low, B.high, B.low)

    @property
    def fits_in_floats(self) -> bool:
        """Whether N and B lose nothing by being rounded."""
        N, B, _ = self.expanded
        return not (N.low.any() or B.low.any())

    def gives(self, N: Floats, B: Floats, c: float) -> bool:
        """Whether these are its own coefficients, rounded."""
        own_N, own_B, own_c = self.expanded
        return np.array_equal(own_N.high, N) and np.array_equal(own_B.high, B) and float(own_c.high) == c

    def terms(self, gamma: Floats) -> Terms:
        """F multiplied out, to about 32 digits."""
        N, B, c = self.expanded
        of_A, of_b = self._sizes
        return Terms(N.high, N.low, B, c, gamma, 2 * (of_A * np.abs(gamma).max() + of_b))

    @cached_property
    def _sizes(self) -> tuple[Floats, Floats]:
        """The row sums of AᵀA, and Aᵀb, if all signs are dropped."""
        of_A = np.zeros(self.A.shape[1])
        of_b = np.zeros(self.A.shape[1])
        for rows in row_blocks(*self.A.shape):
            sizes = np.abs(self.A[rows])
            of_A += sizes.sum(axis=1) @ sizes
            of_b += np.abs(self.b[rows]) @ sizes
        return of_A, of_b

    def is_quick_for(self, points: int) -> bool:
        """Whether `values` takes so many from their residuals. If not, they may be off by the rounding of `terms`."""
        return points * self.A.size <= _MOST_PRODUCTS

    def residuals(self, x: Floats) -> Wide:
        """Ax − b."""
        product = wide_product(x[None], self.A)[0] if self.is_quick_for(1) else tall_product(self.A, x)
        return product - widen(self.b)

    def values(self, X: Floats) -> Floats:
        """F at each row."""
        if self.is_quick_for(len(X)):
            residuals = wide_product(X, self.A) - widen(self.b)
            return (residuals * residuals).sum(axis=1).high
        terms = self.terms(X)
        values = np.maximum(terms.values(X).high, 0.0)
        if len(X) == 1 and np.spacing(values[0]) < WIDE_ROUNDING * terms.size:  # too near zero for the terms
            residuals = self.residuals(X[0])
            values[0] = (residuals * residuals).sum().high
        return values

    def is_exact(self, x: Floats) -> bool:
        """Whether the residuals are no more than the rounding of the data."""
        x = x.ravel()
        sizes = np.concatenate([np.abs(self.A[rows]) @ np.abs(x) for rows in row_blocks(*self.A.shape)])
        return bool((np.abs(self.residuals(x).high) <= 4 * np.spacing(sizes + np.abs(self.b))).all())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Fit) and np.array_equal(self.A, other.A) and np.array_equal(self.b, other.b)

    def __hash__(self) -> int:
        return hash(self.A.shape)
