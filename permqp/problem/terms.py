"""F's coefficients to about 32 digits, for problems that are worked out from others and so do not fit in floats."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from permqp.problem.arrays import Floats, Ints
from permqp.problem.double_double import Wide, wide_product, widen


@dataclass(frozen=True, eq=False)
class Terms:
    """F(X) = Xᵀ(N + N_low)X + XᵀB + c. ``summed`` is the size of what was added up to give each entry of B."""

    N: Floats
    N_low: Floats | None
    B: Wide
    c: Wide
    gamma: Floats
    summed: Floats

    @property
    def size(self) -> float:
        """At least the sum of the sizes of F's terms, on any ordering."""
        largest = float(np.abs(self.gamma).max())
        return (float(np.abs(self.N).sum()) * largest + float(self.summed.sum())) * largest + abs(float(self.c.high))

    def values(self, X: Floats) -> Wide:
        """F at each row."""
        return ((self._times(X) + self.B) * widen(X)).sum(axis=1) + self.c

    def __neg__(self) -> Terms:
        N_low = None if self.N_low is None else -self.N_low
        return replace(self, N=-self.N, N_low=N_low, B=-self.B, c=-self.c)

    def held(self, x: Floats, free: Ints) -> Terms:
        """The smaller problem that is left when all but the ``free`` positions keep their values in x."""
        loose = np.arange(x.size).reshape(len(x), -1)[free].ravel()
        known = x.flatten()
        known[loose] = 0.0
        B = self.B + self._times(known[None])[0] + self._transposed()._times(known[None])[0]
        c = self.values(known[None])[0]
        sizes = np.abs(self.N)
        summed = self.summed + sizes @ np.abs(known) + np.abs(known) @ sizes
        block = np.ix_(loose, loose)
        N_low = None if self.N_low is None else self.N_low[block]
        return Terms(self.N[block], N_low, B[loose], c, x[free], summed[loose])

    def _transposed(self) -> Terms:
        N_low = None if self.N_low is None else self.N_low.T
        return replace(self, N=self.N.T, N_low=N_low)

    def _times(self, X: Floats) -> Wide:
        """N times each row."""
        product = wide_product(X, self.N)
        if self.N_low is None:
            return product
        return product + widen(X @ self.N_low.T)
