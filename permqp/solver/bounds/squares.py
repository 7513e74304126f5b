"""Recognising a sum of squares that has been multiplied out. It is nowhere below 0."""

import math

import numpy as np

from permqp.problem import Problem


def bound_of_squares(problem: Problem) -> float:
    """If signed F is a sum of squares to within rounding, a bound on it: 0, less what rounding could hide. Or −∞.

    With a 1 after X, F is the quadratic form of one matrix. That is scaled to a diagonal of ones, and must then be
    positive definite once a little is added to the diagonal.
    """
    if problem.fit and not problem.maximize:
        return 0.0
    diagonal = problem.sign * np.append(problem.N.diagonal(), problem.c)
    is_used = diagonal > 0
    if (diagonal < 0).any() or (problem.c == 0 and problem.B.any()):
        return -math.inf
    M = np.zeros((len(diagonal), len(diagonal)))
    M[:-1, :-1] = problem.N
    M[:-1, -1] = problem.B
    M += M.T
    M *= problem.sign / 2
    M[-1, -1] = diagonal[-1]
    if M[~is_used].any():
        return -math.inf

    scales = np.sqrt(np.where(is_used, diagonal, 1.0))
    with np.errstate(over="ignore"):
        M /= scales
        M /= scales[:, None]
    if not np.abs(M).max() < 2:
        return -math.inf
    little = 4 * len(M) * math.ulp(1.0)
    np.fill_diagonal(M, 1 + little)
    try:
        np.linalg.cholesky(M)
    except np.linalg.LinAlgError:
        return -math.inf
    # Cholesky's method itself errs by at most (n + 1)² units in the last place, for a diagonal of ones.
    hidden = little + (len(M) + 2) ** 2 * math.ulp(1.0)
    largest = float(np.abs(problem.gamma).max())
    return -hidden * (float(diagonal[:-1].sum()) * largest * largest + float(diagonal[-1]))
