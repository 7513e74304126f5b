"""When the data are whole numbers or short fractions, F moves in steps, and a bound within one step is a proof."""

import math

import numpy as np

from permqp.arrays import Floats
from permqp.problem import Problem

_LARGEST_SIZE = 300  # beyond the reach of proofs, this is not worth its time


def step_of_F(problem: Problem, slack: float) -> float:
    """A number s such that F on any two orderings differs by a multiple of s, give or take ``slack``; else 0."""
    N, B, gamma = problem.N, problem.B, problem.gamma
    if len(N) > _LARGEST_SIZE:
        return 0.0
    # The entries that multiply each xᵢxⱼ; their sums may round, which the last term below allows for.
    pairs = np.append(N.diagonal(), (N + N.T)[np.triu_indices(len(N), 1)])
    (N_unit, N_error), (B_unit, B_error), (x_unit, x_error) = (_unit(a, problem.n) for a in (pairs, B, gamma.ravel()))
    if x_unit in (0, math.inf):
        return 0.0
    reach = float(np.abs(gamma).max())
    N_size, B_size = float(np.abs(pairs).sum()), float(np.abs(B).sum())
    error = (N_error * reach + 3 * N_size * x_error) * reach + B_error * reach + B_size * x_error
    error += N_size * reach * reach * 2.0**-52
    terms = [unit for unit in (N_unit * x_unit * x_unit, B_unit * x_unit) if unit != math.inf]
    if not terms or min(terms) == 0 or 2 * error > slack:
        return 0.0
    if len(terms) == 1:
        return terms[0]
    # The common step of the two parts, if their ratio is a simple fraction.
    ratio = max(terms) / min(terms)
    whole = ratio < 1e9 and abs(ratio - round(ratio)) <= 2.0**-50 * ratio
    return min(terms) if whole else 0.0


def _unit(values: Floats, n: int) -> tuple[float, float]:
    """The largest unit of which all values are near multiples (∞ for zeros, 0 if none), and their total distance."""
    if not values.any():
        return math.inf, 0.0
    largest = float(np.abs(values).max())
    for denominator in (2**10, n, 10**6):
        if not 1 <= largest * denominator < 2.0**45:
            continue
        counts = np.round(values * denominator)
        distances = np.abs(values - counts / denominator)
        if distances.max() <= 1e-13 * largest:
            return int(np.gcd.reduce(counts.astype(np.int64))) / denominator, float(distances.sum())
    return 0.0, 0.0
