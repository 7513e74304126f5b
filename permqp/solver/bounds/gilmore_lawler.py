"""The bound of Gilmore (1962) and Lawler (1963), for quadratic assignment: γ is the unit vectors, and N is A ⊗ D.

If item i goes to place k, its row of A meets row k of D in some order. The least that can come to is the product of
the two rows sorted in opposite ways. An assignment with those costs is therefore below every permutation.
"""

import math

import numpy as np

from permqp.problem import Problem, allowed_pairs, has_unit_vectors
from permqp.problem.arrays import Floats, kinds_of


def gilmore_lawler(problem: Problem) -> float:
    """A lower bound on signed F; −∞ for other γ. The further N is from a Kronecker product, the weaker it is."""
    n = problem.n
    if n < 2 or problem.fit or not has_unit_vectors(problem):
        return -math.inf
    from scipy.optimize import linear_sum_assignment

    A, D, misfit = _factors(problem.N, n)
    A = problem.sign * A
    costs = np.outer(A.diagonal(), D.diagonal()) + _sorted_rows(A) @ _sorted_rows(D)[:, ::-1].T
    costs += problem.sign * problem.B.reshape(n, n)
    costs[~allowed_pairs(problem)[:, kinds_of(problem.gamma)]] = math.inf
    cheapest = float(costs[linear_sum_assignment(costs)].sum())

    # A permutation picks n² entries of N, and n of B.
    size = n * n * float(np.abs(A).max()) + n * float(np.abs(problem.B).max())
    bound = cheapest - n * n * misfit - 8 * n * math.ulp(size)
    has_fractions = (problem.N % 1).any() or (problem.B % 1).any()
    if not has_fractions:
        bound = float(math.ceil(bound))
    return _sum_rounded_down(bound, problem.sign * problem.c)


def _factors(N: Floats, n: int) -> tuple[Floats, Floats, float]:
    """A, and D with entries of at most 1, and the most by which an entry of A ⊗ D differs from N's."""
    blocks = N.reshape(n, n, n, n)
    largest = np.unravel_index(np.abs(N).argmax(), blocks.shape)
    row_of_A, row_of_D, column_of_A, column_of_D = largest
    A = blocks[:, row_of_D, :, column_of_D]
    D = blocks[row_of_A, :, column_of_A, :]
    if blocks[largest] != 0:
        D = D / blocks[largest]
    misfit = max(np.abs(blocks[row] - A[row, :, None] * D[:, None]).max() for row in range(n))
    return A, D, float(misfit)


def _sorted_rows(matrix: Floats) -> Floats:
    """Without the diagonal."""
    n = len(matrix)
    return np.sort(matrix[~np.eye(n, dtype=bool)].reshape(n, n - 1))


def _sum_rounded_down(a: float, b: float) -> float:
    total = a + b
    if math.fsum([total, -a, -b]) <= 0:
        return total
    return math.nextafter(total, -math.inf)
