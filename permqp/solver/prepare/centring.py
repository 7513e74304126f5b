"""Strip from F everything that is the same on all orderings.

On Ω the sum and the length of X are constant, so offsets in γ and B, and multiples of I and 11ᵀ in N,
change nothing. They can dwarf what is left, so they are removed in double-double arithmetic.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from permqp.problem.arrays import Floats, Ints
from permqp.problem.double_double import WIDE_ROUNDING, Wide, exact_sum, joined, row_blocks, widen
from permqp.problem.terms import Terms

_LEAST_POWER = -1074  # of two, that a float can hold
_POWER_OF_ZERO = -4000  # below that of any product of floats


@dataclass(frozen=True, eq=False)
class Centred:
    """With row i of X equal to ``centre`` + uᵢ·``basis``, on the plane that holds Ω

        F = unit · (uᵀRu + qᵀu + Σ uᵢᵀ·isotropic·uᵢ) + a constant.

    ``values`` has the uᵢ of γ, a row each. R has zero trace and zero row sums. The isotropic term is constant on Ω,
    though not inside L. ``error`` bounds, in the same unit, what was lost on the way from F to this form.
    """

    R: Floats
    q: Floats
    isotropic: Floats
    values: Floats
    centre: Floats
    basis: Floats
    unit: float
    error: float


class _Parts(NamedTuple):
    """The parts of `Centred`, before scaling. R is indexed (position, component, position, component)."""

    twice_R: Floats
    slope: Floats
    twice_isotropic: Floats


def centred(terms: Terms) -> Centred:
    """Measure the values from their mean, split F there, and scale all to about 1."""
    gamma = terms.gamma.reshape(len(terms.gamma), -1)
    n, m = gamma.shape
    # Measuring from the first value keeps a component that never varies at exactly zero.
    mean = exact_sum(gamma, -gamma[0]).sum() / n + widen(gamma[0])
    values = (widen(gamma) - mean).high
    reach = np.abs(values).max(axis=0)

    twice_R, slope, twice_isotropic = _parts(terms, mean)
    is_constant = _is_plainly_constant(terms)
    if is_constant:  # whatever is left is rounding
        twice_R[:] = 0.0
        slope[:] = 0.0
    varies = reach > 0
    twice_R *= varies[:, None, None] & varies
    twice_isotropic *= varies[:, None] & varies
    slope *= varies

    # Scaling by powers of two is exact, and keeps later products far from overflow and underflow.
    _, power = np.frexp(reach)
    pair_power = power[:, None] + power
    unit_power = max(
        _largest_power(np.abs(twice_R).max(axis=(0, 2)), pair_power),
        _largest_power(twice_isotropic, pair_power),
        _largest_power(slope, power),
    )
    if unit_power == _POWER_OF_ZERO:
        unit_power = 0
    unit = float(np.ldexp(1.0, max(unit_power, _LEAST_POWER)))
    R = np.ldexp(twice_R, pair_power[:, None] - unit_power - 1, out=twice_R)  # in place, since it may be large
    return Centred(
        R=R.reshape(n * m, n * m),
        q=np.ldexp(slope, power - unit_power).ravel(),
        isotropic=np.ldexp(twice_isotropic, pair_power - unit_power - 1),
        values=np.ldexp(values, -power),
        centre=mean.high,
        basis=np.diag(np.ldexp(1.0, power)),
        unit=unit,
        error=0.0 if is_constant else min(_lost_in_cancelling(terms, gamma, reach) / unit, 1e100),
    )


def _largest_power(coefficients: Floats, power_of_values: Ints) -> int:
    """The power of two of the largest term, when coefficients multiply values of these powers."""
    _, powers = np.frexp(coefficients)
    return int(np.where(coefficients != 0, powers + power_of_values, _POWER_OF_ZERO).max())


def _lost_in_cancelling(terms: Terms, gamma: Floats, reach: Floats) -> float:
    """What even double-double arithmetic can lose of F, when values move by ``reach`` from their mean."""
    largest = np.tile(np.abs(gamma).max(axis=0), len(gamma))
    sizes = np.abs(terms.N)
    gradient_sizes = sizes @ largest + largest @ sizes + terms.summed
    return WIDE_ROUNDING * float(gradient_sizes @ np.tile(reach, len(gamma)))


def _is_plainly_constant(terms: Terms) -> bool:
    """Whether all positions are exactly alike, so that F is the same on every ordering."""
    n = len(terms.gamma)
    for part in (terms.B.high, terms.B.low):
        B = part.reshape(n, -1)
        if (B[0] != B).any():
            return False
    on_diagonal = np.eye(n, dtype=bool)
    for N in (terms.N, terms.N_low):
        if N is None:
            continue
        blocks = N.reshape(n, len(N) // n, n, -1).transpose(0, 2, 1, 3)
        if (blocks[on_diagonal] != blocks[0, 0]).any() or (blocks[~on_diagonal] != blocks[0, -1]).any():
            return False
    return True


def _parts(terms: Terms, mean: Wide) -> _Parts:
    parts = _split(terms.N, terms.B, mean)
    if terms.N_low is not None:  # the split is linear, so N's low digits are split apart and added
        low_parts = _split(terms.N_low, widen(np.zeros(len(terms.N))), mean)
        for part, low in zip(parts, low_parts, strict=True):
            part[:] += low
    return parts


def _split(matrix: Floats, linear: Wide, mean: Wide) -> _Parts:
    """Take from N + Nᵀ its row means, its column means and its mean diagonal; and from the gradient its mean."""
    m = len(mean.high)
    n = len(matrix) // m
    N = matrix.reshape(n, m, n, m)
    transposed = N.transpose(2, 3, 0, 1)
    B = Wide(linear.high.reshape(n, m), linear.low.reshape(n, m))
    blocks = row_blocks(n, n * m * m)
    row_sums = joined([exact_sum(N[rows], transposed[rows]).sum(axis=2) for rows in blocks])
    gradient_at_mean = B + (row_sums * mean).sum(axis=2)
    slope = gradient_at_mean - gradient_at_mean.sum() / n

    positions = np.arange(n)
    own = N[positions, :, positions]
    diagonal = exact_sum(own, own.transpose(0, 2, 1))
    grand_mean = row_sums.sum() / n / n
    isotropic = (diagonal - grand_mean).sum() / max(n - 1, 1)
    of_row = row_sums / n - (grand_mean + isotropic / n) / 2
    of_column = of_row.transpose(2, 0, 1)
    rest = np.empty_like(N)
    for rows in blocks:
        rest[rows] = (exact_sum(N[rows], transposed[rows]) - of_row[rows, :, None] - of_column).high
    rest[positions, :, positions] = (diagonal - of_row - of_row.transpose(0, 2, 1) - isotropic).high
    return _Parts(rest, slope.high, isotropic.high)
