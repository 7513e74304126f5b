"""Seeded problems that strain a bound, with every vertex's value found apart from the solver.

PERMQP_SEEDS says how many the tests try.
"""

import functools
import itertools
import os

import numpy as np

from permqp import Problem
from permqp.prepare.prepared import prepare
from permqp.problem import terms_of

SEEDS = int(os.environ.get("PERMQP_SEEDS", "600"))


def awkward_problem(random):
    m = random.choice([1, 1, 1, 1, 2, 3])
    n = random.choice([3, 4, 5, 6, 7, 8], p=[0.04, 0.1, 0.25, 0.38, 0.21, 0.02]) if m == 1 else random.integers(3, 7)
    N, gamma = _matrix(n * m, random), np.column_stack([_values(n, random) for _ in range(m)])
    if m > 1 and random.random() < 0.3:
        gamma = gamma[random.integers(n, size=n)]
    target = gamma.mean(axis=0) + random.choice([0.01, 0.4, 2]) * gamma.std(axis=0) * random.normal(size=(n, m))
    B = [np.zeros(n * m), -(N + N.T) @ target.ravel(), np.round(-(N + N.T) @ target.ravel())][random.integers(3)]
    return Problem(N, B, gamma if m > 1 else gamma.ravel())


def _matrix(size, random):
    A, whole = random.normal(size=(size, size)), random.integers(-2, 3, (size, size))
    thin, links = A[: random.integers(1, size)], np.triu(random.random((size, size)) < 0.4, 1) * 1.0
    twins = random.integers(size, size=size)
    N = [
        A.T @ A,
        A,
        -A.T @ A,
        thin.T @ thin,
        thin.T @ thin + 10.0 ** random.uniform(-15, -6) * A,
        whole.T @ whole,
        (whole.T @ whole)[np.ix_(twins, twins)],
        np.diag((links + links.T).sum(axis=1)) - links - links.T,
        np.diag(whole[0]) + 10.0 ** random.uniform(-14, -2) * A,
    ][random.integers(9)]
    scales = np.exp(random.choice([0, 0, 1, 4]) * random.normal(size=size))
    return N * np.outer(scales, scales) * 10.0 ** random.choice([0, 0, 0, -40, 40])


def _values(n, random):
    return [
        np.arange(n),
        np.arange(n) // 2,
        random.integers(0, 3, n),
        random.normal(size=n),
        1000 + random.normal(size=n),
        np.exp(3 * random.normal(size=n)),
        random.integers(0, 3, n) + 1e-7 * random.normal(size=n),
    ][random.integers(7)]


@functools.cache
def _perms(n):
    return np.array(list(itertools.permutations(range(n))))


class Truth:
    """Every distinct arrangement, and F there in extended precision. ``slack`` is the solver's stated rounding."""

    def __init__(self, problem):
        self.prepared = prepare(problem)
        given, n = self.prepared.polytope.given, problem.n
        perms = _perms(n)[np.unique(given[_perms(n)] @ n ** np.arange(n), return_index=True)[1]]
        self.arrangements = given[perms]
        X = problem.gamma[perms].reshape(len(perms), -1).astype(np.longdouble)
        self.F = ((X @ problem.N + problem.B) * X).sum(axis=1)
        own_error = 30 * np.finfo(np.longdouble).eps * terms_of(problem).size + 2**-51 * np.abs(self.F).max()
        self.slack = self.prepared.tolerance * self.prepared.form.unit + own_error

    def index(self, arrangement):
        return int((self.arrangements == arrangement).all(axis=1).argmax())
