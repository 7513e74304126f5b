"""One suite for all methods, against brute force and published values."""

import itertools
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from permqp import InputError, Problem, Status, solve
from permqp.solver import solve as solver
from tests.support import (
    SEEDS,
    brute_force,
    exact_value,
    problem_of,
    problems,
    random_problem,
    reference,
    vector_problems,
)

EXACT = ["auto", "ranking", "shifted-ranking", "branch", "enumerate"]


@pytest.mark.seeded
@pytest.mark.parametrize("method", EXACT)
@settings(max_examples=SEEDS // 2)
@given(
    problem=problems() | vector_problems(),
    variant=st.sampled_from(["paper", "away"]),
    steps=st.sampled_from([0, 3, 20]),
)
def test_finds_the_optimum_and_every_recorded_bound_is_valid(method, problem, variant, steps):
    optimum = brute_force(problem)
    result = solve(problem, method=method, variant=variant, steps=steps)
    assert (result.status, result.fun, result.gap) == ("optimal", optimum, 0)
    assert np.array_equal(result.x, problem.gamma[result.perm])
    assert sorted(result.perm) == list(range(problem.n))
    assert all(step.F + step.phi <= optimum + 1e-9 for step in result.trace.steps)
    assert all(min(v.theta, v.bound) - 1e-9 <= optimum <= v.theta + 1e-9 for v in result.trace.levels)
    assert all(p.lower_bound <= optimum <= p.fun + 1e-9 for p in result.trace.progress)


@pytest.mark.parametrize("method", [*EXACT, "tabu"])
@given(problem=problems(largest=7) | vector_problems(), work=st.integers(0, 40))
def test_a_run_cut_at_any_point_brackets_the_optimum(method, problem, work):
    optimum = brute_force(problem)
    result = solve(problem, method=method, work_limit=work)
    assert result.lower_bound <= optimum <= result.fun == problem.value(result.x)
    assert result.work <= work
    assert result.status == "work_limit" or (result.status, result.fun) == ("optimal", optimum)


@pytest.mark.parametrize("method", EXACT)
@pytest.mark.parametrize("case", reference("optima"))
def test_awkward_reference_problems(case, method):
    result = solve(problem_of(case), method=method)
    assert (result.status, result.fun) == ("optimal", pytest.approx(case["optimum"], rel=1e-15, abs=0))
    assert case["minimiser_count"] > 24 or result.x.tolist() in case["minimisers"]


@pytest.mark.parametrize(("n", "published"), [(5, 0.089806), (6, 0), (7, 0.010927), (10, 0)])
def test_weights_on_a_circle(n, published):
    """H. Pfoertner, OEIS A118888."""
    angles = 2 * np.pi * np.arange(n) / n
    result = solve(Problem(np.cos(angles[:, None] - angles), np.zeros(n), np.arange(1, n + 1)), time_limit=None)
    assert result.status == "optimal"
    assert abs(result.x @ np.exp(1j * angles)) / n == pytest.approx(published, abs=1e-6)


def disguises(N, B, gamma):
    """Problems whose differences are tiny beside their terms."""
    n = len(B)
    yield Problem(N + 1e13 * np.eye(n), B, gamma)
    yield Problem(N + 1e13, B + 1e13, gamma, 1e18)
    yield Problem(N + 1e12 * (np.tri(n) - np.tri(n).T), B, gamma)
    yield Problem(N, B - 2e12 * N.sum(axis=1), gamma + 1e12)
    yield Problem(1e32 * np.eye(n), B / 10, gamma)
    yield Problem(np.full((n, n), 1e24), B / 7, gamma * [1e8, 0.6, 1, 1, 1])
    yield Problem(N * 1e-300, B * 1e-300, gamma)
    yield Problem(N * 1e-200, B * 1e-60, gamma * 1e140)
    yield Problem(N + 1e16 * (1 - np.eye(n)) * np.arange(n), B / 7, np.eye(n)[0])
    yield Problem(N + 1e14 * np.diag(np.arange(n)), B / 7 - 1e14 * np.arange(n), np.arange(n) % 2)


@pytest.mark.parametrize("method", EXACT)
@pytest.mark.parametrize("seed", range(4))
def test_huge_terms_that_cancel_do_not_hide_the_optimum(method, seed):
    base = random_problem(5, seed, convex=seed % 2)
    for problem in disguises(base.N, base.B, base.gamma):
        optimum = min(exact_value(problem, x) for x in set(itertools.permutations(problem.gamma)))
        result = solve(problem, method=method)
        assert (result.status, exact_value(problem, result.x)) == ("optimal", optimum)


@pytest.mark.parametrize("method", [*EXACT, "tabu"])
@pytest.mark.parametrize("offset", [1e4, 1e7, 1e10])
def test_decimals_with_an_offset_are_not_taken_to_be_on_an_exact_grid(method, offset):
    problem = Problem(np.diag([0.1, 0, 0]), offset + np.array([0.1, 0.3, 0.3]), [0, 1, 2])
    assert solve(problem, method=method).x.tolist() in ([1, 0, 2], [1, 2, 0])


def test_a_constant_f_is_proved_at_any_size_and_a_blurred_one_is_not():
    n, random = 15, np.random.default_rng(0)
    assert solve(Problem(0.1 * np.eye(n) + 0.3, np.full(n, 0.7), random.random(n))).status == "optimal"
    assert solve(Problem(1e32 * np.eye(n), random.random(n), np.arange(n))).status == "precision_limit"


def test_ctrl_c_during_set_up_still_gives_an_answer(monkeypatch):
    build = solver.prepare

    def interrupted_once(problem, hurry):
        monkeypatch.setattr(solver, "prepare", build)
        raise KeyboardInterrupt

    monkeypatch.setattr(solver, "prepare", interrupted_once)
    result = solve(problem := random_problem(6, 1))
    assert result.status == "stopped"
    assert result.lower_bound <= brute_force(problem)


def test_says_in_words_that_it_symmetrised_and_shifted():
    notes = " ".join(solve(Problem([[0, 5, 1], [1, 0, 0], [2, 2, -3]], [1, 0, 0], [1, 2, 4])).notes)
    assert "symmetrised" in notes
    assert "shifted" in notes
    assert solve(random_problem(4, 0)).notes == ()


@pytest.mark.parametrize("method", [*EXACT, "tabu"])
def test_each_limit_is_named_and_keeps_a_valid_answer(method):
    problem = random_problem(8, 1)

    def interrupt(_):
        raise KeyboardInterrupt

    for options, status in [
        ({"time_limit": 0}, Status.TIME_LIMIT),
        ({"callback": lambda _: True}, Status.STOPPED),
        ({"callback": lambda progress: progress.phase != "relax"}, Status.STOPPED),
        ({"callback": interrupt}, Status.STOPPED),
    ]:
        result = solve(problem, method=method, **options)
        assert result.status is status
        assert result.message.startswith("Not proved")
        assert -np.inf < result.lower_bound <= brute_force(problem) <= result.fun


def test_the_result_is_never_worse_than_the_starting_ordering():
    problem = random_problem(7, 3, gamma=[5, 1, 1, 9, 3, 3, 4])
    best = solve(problem)
    assert solve(problem, start=best.x, time_limit=0).fun == best.fun < problem.value(problem.gamma)


@pytest.mark.parametrize(
    "options",
    [
        {"method": "simplex"},
        {"variant": 3},
        {"time_limit": -1},
        {"time_limit": float("nan")},
        {"work_limit": 1.5},
        {"steps": 10**6},
        {"gap": -1},
        {"seed": -1},
        {"workers": 0},
        {"executor": "threads"},
        {"start": [1, 2]},
        {"start": [0, 2, 4]},
        {"start": [2, 2, 3]},
        {"callback": "print"},
    ],
)
def test_bad_options_are_named(options):
    with pytest.raises(InputError, match=next(iter(options))):
        solve(random_problem(3, 0), **options)


def test_a_small_solve_loads_no_heavy_library():
    code = (
        "import sys, numpy, permqp; permqp.solve(permqp.Problem(numpy.tri(8), range(8), range(8)));"
        "print({'streamlit', 'plotly', 'numba'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


IMPORTS_ON_THE_CLOCK = """
import dataclasses, sys, permqp, permqp.solver.solve
def watched(*arguments, run=permqp.solver.solve._run):
    before = "scipy" in sys.modules
    run(*arguments)
    assert ("scipy" in sys.modules) == before
permqp.solver.solve._run = watched
for requests in ({}, {"fixed": {0: 2}}, {"maximize": True}, {"forbidden": {0: [1]}}):
    for n in range(3, 10):
        problem = dataclasses.replace(permqp.models.generate(n, seed=1), **requests)
        for method in ("auto", "ranking", "shifted-ranking", "enumerate"):
            permqp.solve(problem, method=method, work_limit=50, best=2)
"""


def test_scipy_is_never_imported_while_the_clock_runs():
    subprocess.run([sys.executable, "-c", IMPORTS_ON_THE_CLOCK], check=True)
