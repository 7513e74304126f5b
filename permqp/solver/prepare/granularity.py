"""When the data are whole numbers or short fractions, F moves in steps, and a bound within one step is a proof."""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from permqp.problem import Problem
from permqp.problem.double_double import Wide, exact_sum, joined, widen

_LARGEST_SIZE = 300  # beyond the reach of proofs, this is not worth its time
_NEAR = 1e-13  # a number this close to a multiple, beside the largest number, is taken to be meant as one


class _Grid(NamedTuple):
    """Some numbers lie near multiples of ``unit``. Their distances from those add up to ``error``."""

    unit: Fraction
    error: float


def granularity_of_F(problem: Problem, allowed_error: float) -> float:
    """A number by multiples of which F differs on any two orderings, give or take ``allowed_error``; else 0."""
    N = problem.N
    if len(N) > _LARGEST_SIZE:
        return 0.0
    if problem.fit and not problem.fit.fits_in_floats:
        return 0.0
    upper = np.triu_indices(len(N), 1)
    coefficients = joined([widen(N.diagonal()), exact_sum(N[upper], N.T[upper])])  # what multiplies each xᵢxⱼ
    of_N = _grid(coefficients, problem.n)
    of_B = _grid(widen(problem.B), problem.n)
    of_x = _grid(widen(problem.gamma.ravel()), problem.n)
    if of_N is None or of_B is None or of_x is None:
        return 0.0

    # The most by which F differs from its value with all the data moved onto their grids.
    reach = float(np.abs(problem.gamma).max()) + of_x.error
    N_size = float(np.abs(coefficients.high).sum())
    B_size = float(np.abs(problem.B).sum())
    error = (of_N.error * reach + 2 * N_size * of_x.error) * reach + of_B.error * reach + B_size * of_x.error
    if 2 * error <= allowed_error:
        return float(_common_divisor(of_N.unit * of_x.unit**2, of_B.unit * of_x.unit))
    return 0.0


def _common_divisor(a: Fraction, b: Fraction) -> Fraction:
    common = math.gcd(a.numerator * b.denominator, b.numerator * a.denominator)
    return Fraction(common, a.denominator * b.denominator)


def _grid(numbers: Wide, n: int) -> _Grid | None:
    """The coarsest grid of binary fractions, of n-ths (as a mean leaves them) or of six decimals that fits.

    The distances are taken in double-double arithmetic: the float nearest to 10000.1 is not a multiple of 1/10.
    """
    largest = float(np.abs(numbers.high).max())
    for denominator in (2**10, n, 10**6):
        if largest * denominator >= 2.0**62:  # the numerators would not fit in integers
            continue
        numerators = np.round(numbers.high * denominator)
        distances = np.abs((numbers * widen(denominator) - widen(numerators)).high) / denominator
        if distances.max() <= _NEAR * largest:
            common = int(np.gcd.reduce(numerators.astype(np.int64)))
            return _Grid(Fraction(common, denominator), float(distances.sum()))
    return None
