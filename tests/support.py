"""Independent answers for tests: exact brute force, and the folder of reference data."""

import itertools
import json
import os
from dataclasses import replace
from fractions import Fraction
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from hypothesis import strategies as st

from permqp import Problem

ROOT = Path(__file__).parent.parent
DATA = Path(os.environ["PERMQP_DATA"]) if os.environ.get("PERMQP_DATA") else None
# How far each test that is marked `seeded` searches. .ci/run takes them further.
SEEDS = int(os.environ.get("PERMQP_SEEDS", "90"))
needs_data = pytest.mark.skipif(DATA is None, reason="PERMQP_DATA does not name the folder of reference data")


def data_params(values):
    """Parameters that come from the reference data, or one skipped case without it."""
    return list(values()) if DATA else [pytest.param(None, marks=needs_data)]


def reference(name):
    def cases():
        for case in json.loads((DATA / "reference" / f"{name}.json").read_text()):
            yield pytest.param(case, id=case.get("name") or f"{case['family']}-{case['n']}")

    return data_params(cases)


def problem_of(case):
    return Problem(case["N"], case["B"], case["gamma"], case.get("c", 0))


def exact_value(problem, x):
    x = [Fraction(v) for v in np.ravel(x)]
    rows = (sum(Fraction(a) * v for a, v in zip(row, x, strict=True)) for row in problem.N)
    return sum((row + Fraction(b)) * v for row, b, v in zip(rows, problem.B, x, strict=True)) + Fraction(problem.c)


def orderings(gamma):
    """Each distinct ordering once, laid flat."""
    values, kinds = np.unique(np.asarray(gamma, dtype=float), axis=0, return_inverse=True)
    distinct = _distinct_permutations(tuple(sorted(kinds.ravel().tolist())))
    return values[distinct].reshape(len(distinct), -1)


@cache
def _distinct_permutations(kinds):
    return np.array(sorted(set(itertools.permutations(kinds))), dtype=np.int8)


def all_values(problem):
    X = orderings(problem.gamma)
    return ((X @ problem.N) * X).sum(axis=1) + X @ problem.B + problem.c


def brute_force(problem):
    """Exact for the small whole numbers that `problems` draws."""
    return all_values(problem).min()


def random_problem(n, seed, *, convex=True, gamma=None):
    random = np.random.default_rng(seed)
    A = random.integers(-4, 5, (n, n))
    gamma = np.arange(1, n + 1) if gamma is None else np.asarray(gamma)
    N = A.T @ A if convex else A + A.T
    return Problem(N, -N @ np.round(2 * gamma.mean() + random.normal(size=n) * gamma.std()), gamma)


@st.composite
def problems(draw, largest=6):
    """Small whole-number problems: convex, singular or arbitrary N; repeated γ; B often zero."""
    n = draw(st.integers(1, largest))
    random = np.random.default_rng(draw(st.integers(0, 2**32)))
    A = random.integers(-4, 5, (n, n))
    low_rank = A[: draw(st.integers(0, n))]
    N = draw(st.sampled_from([A.T @ A + np.eye(n), low_rank.T @ low_rank, A, -A.T @ A, np.eye(n)]))
    span = draw(st.sampled_from([1, 2, 9]))
    gamma = draw(st.sampled_from([np.arange(n), random.integers(-span, span + 1, n)]))
    near_centre = np.round(-(N + N.T) @ (gamma.mean() + random.normal(size=n) / 2))
    return Problem(N, draw(st.sampled_from([near_centre, random.integers(-40, 41, n), np.zeros(n)])), gamma, 3)


@st.composite
def vector_problems(draw):
    """Vectors that may repeat, lie on a line or a plane, or have a constant component or a large one."""
    q, m = draw(st.integers(1, 6)), draw(st.integers(1, 3))
    random = np.random.default_rng(draw(st.integers(0, 2**32)))
    A, spread = random.integers(-3, 4, (q * m, q * m)), random.integers(-4, 5, (q, m))
    N = draw(st.sampled_from([A.T @ A, A, A[:2].T @ A[:2], np.eye(q * m)]))
    line = 2 + np.outer(spread[:, 0], random.integers(-2, 3, m))
    kinds = [spread, spread // 4, line, np.eye(m)[random.integers(m, size=q)], spread * [1, 0, 30][:m] + 1]
    B = draw(st.sampled_from([random.integers(-30, 31, q * m), np.zeros(q * m)]))
    return Problem(N, B, draw(st.sampled_from(kinds)), -2, one_vector=True)


def with_requests(problem, random):
    """Perhaps maximised, and with constraints that a hidden ordering meets."""
    n, hidden = problem.n, problem.gamma[random.permutation(problem.n)]
    fixed = {int(at): hidden[at] for at in np.flatnonzero(random.random(n) < random.choice([0, 0, 0.3, 0.9]))}
    share = random.choice([0, 0.15, 0.6])
    forbidden = {
        at: [v for v in problem.gamma if random.random() < share and np.any(v != hidden[at])] for at in range(n)
    }
    return replace(problem, maximize=bool(random.integers(2)), fixed=fixed, forbidden=forbidden)


def allowed_orderings(problem):
    X = orderings(problem.gamma).reshape(-1, *problem.gamma.shape)

    def has(at, value):
        return (X[:, at] == value).reshape(len(X), -1).all(axis=1)

    allowed = np.ones(len(X), dtype=bool)
    for at, value in problem.fixed.items():
        allowed &= has(at, value)
    for at, values in problem.forbidden.items():
        for value in values:
            allowed &= ~has(at, value)
    return X[allowed]
