"""The table and the ranges, against brute force."""

import json
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import permqp
from permqp import InputError, Problem, sensitivity
from permqp.formats.writing import problem_json
from permqp.models import generate, least_squares
from permqp.models.families import family
from permqp.solver import parameters
from permqp.solver.branch import parameters as branch_parameters
from tests.awkward import allowed_kinds, awkward_problem, precise_values, problem_with_twins
from tests.support import SEEDS, allowed_orderings, exact_value, problems, vector_problems, with_requests
from tests.terminal import run_command

WAYS = {
    "enumeration": {},
    "one shift": {"MOST_PRODUCTS_FOR_A_TABLE": 0},
    "own shifts": {"MOST_PRODUCTS_FOR_A_TABLE": 0, "FAILURES_OF_ONE_SHIFT": 0},
    "whole solves": {"MOST_PRODUCTS_FOR_A_TABLE": 0, "FAILURES_OF_ONE_SHIFT": 0, "CELL_EFFORT": 1},
}


@pytest.fixture(params=WAYS)
def way(request, monkeypatch):
    monkeypatch.setattr(branch_parameters, "FEW_POSITIONS", 1)
    for name, value in WAYS[request.param].items():
        monkeypatch.setattr(parameters, name, value)


def true_table(problem):
    """Of ±F, in long doubles; and how far that may be off."""
    kinds = allowed_kinds(problem)
    F, error = precise_values(problem, kinds)
    F = F + problem.c
    table = np.full((problem.n, len(np.unique(problem.gamma, axis=0))), np.inf, dtype=F.dtype)
    for position in range(problem.n):
        np.minimum.at(table[position], kinds[:, position], problem.sign * F)
    return table, error + 1e-11 * np.ptp(F) + 2**-51 * np.abs(F).max()


def check_table(problem, found):
    true, slack = true_table(problem)
    assert np.array_equal(np.isnan(found.fun), np.isinf(true))
    possible = np.isfinite(true)
    fun, bound = (problem.sign * array[possible] for array in (found.fun, found.bound))
    assert (bound <= true[possible] + slack).all()
    assert (fun >= true[possible] - slack).all()
    assert np.array_equal(found.fun[found.proved], found.bound[found.proved])
    assert not found.proved[~possible].any()
    for i, j in np.argwhere(possible):
        x = found.x[i][j]
        assert np.array_equal(x[i], found.values[j])
        assert sorted(x.tolist()) == sorted(problem.gamma.tolist())
        assert not permqp.problem.constraints.broken_by(problem, x)
        assert abs(problem.value(x) - found.fun[i, j]) <= slack


def true_ranges(problem, x):
    """In fractions, from every allowed ordering."""
    others = allowed_orderings(problem)
    optimum = exact_value(problem, x)
    leads = [problem.sign * (exact_value(problem, other) - optimum) for other in others]
    for i, B in enumerate(map(Fraction, problem.B)):
        slopes = [problem.sign * (Fraction(x[i]) - Fraction(other[i])) for other in others]
        pairs = list(zip(leads, slopes, strict=True))
        yield (
            max((B + max(lead, 0) / slope for lead, slope in pairs if slope < 0), default=-np.inf),
            min((B + max(lead, 0) / slope for lead, slope in pairs if slope > 0), default=np.inf),
        )


@pytest.mark.seeded
@pytest.mark.parametrize("make", [awkward_problem, problem_with_twins])
def test_awkward_problems(way, make):
    for seed in range(SEEDS // 8):
        random = np.random.default_rng(seed)
        problem = make(random)
        if make is awkward_problem and seed % 2:
            problem = with_requests(problem, random)
        found = sensitivity(replace(problem, maximize=seed % 3 == 0), time_limit=None)
        assert found.status in ("optimal", "precision_limit"), seed
        check_table(replace(problem, maximize=seed % 3 == 0), found)


@pytest.mark.seeded
@settings(max_examples=SEEDS // 2)
@given(problems(5), st.integers(0, 2**32), st.sampled_from([1, 1, 0.1, 1 / 3]))
def test_ranges_are_never_too_wide_and_hardly_narrower(problem, seed, scale):
    problem = with_requests(replace(problem, gamma=scale * problem.gamma), np.random.default_rng(seed))
    found = sensitivity(problem)
    check_table(problem, found)
    for (low, high), (true_low, true_high), B in zip(
        found.B_range.tolist(), true_ranges(problem, found.result.x), problem.B, strict=True
    ):
        assert true_low <= low <= B <= high <= true_high
        assert [low, high] == pytest.approx(
            [float(true_low), float(true_high)], abs=1e-15 if scale == 1 else 1e-7, rel=1e-15
        )


@pytest.mark.seeded
@settings(max_examples=SEEDS // 6)
@given(vector_problems(), st.integers(0, 2**32))
def test_vectors_get_a_table_and_no_ranges(problem, seed):
    problem = with_requests(problem, np.random.default_rng(seed))
    found = sensitivity(problem)
    check_table(problem, found)
    assert (found.status, found.B_range) == ("optimal", None)


@pytest.mark.long
@pytest.mark.parametrize("name", ["inside", "two-sum", "scaled", "sequencing"])
def test_beyond_enumeration_each_cell_is_its_own_solve(name):
    problem = family(name, 13, 0)
    found = sensitivity(problem)
    assert found.status == "optimal"
    for i, j in np.ndindex(found.fun.shape):
        assert found.fun[i, j] == pytest.approx(permqp.solve(replace(problem, fixed={i: found.values[j]})).fun)


def test_near_an_exact_fit_the_cells_keep_their_digits(way):
    A = np.random.default_rng(0).normal(size=(6, 5))
    gamma = np.array([1, 1 + 1e-8, 1 + 3e-8, 4, 9])
    problem = least_squares(A, A @ gamma, gamma)
    orderings = allowed_orderings(problem)
    residuals = np.array([problem.value(x) for x in orderings])
    true = [[residuals[orderings[:, i] == value].min() for value in gamma] for i in range(5)]
    assert sensitivity(problem).fun == pytest.approx(np.array(true), rel=1e-9, abs=0)


@pytest.mark.parametrize("reports", [0, 1, 2, 5, 20, 45])
def test_stopped_at_any_moment_it_brackets_every_cell_and_claims_no_wide_range(way, reports, monkeypatch):
    monkeypatch.setattr("permqp.solver.run.REPORT_SECONDS", 0.0)
    problem = replace(family("inside", 6, 1), maximize=reports % 2 == 1)
    heard = []
    found = sensitivity(
        problem, callback=lambda now: heard.append(now) or sum(p.phase == "table" for p in heard) > reports
    )
    check_table(problem, found)
    assert found.status == ("optimal" if found.proved.all() else "stopped")
    assert reports or not found.proved.all()
    for (low, high), (true_low, true_high) in zip(found.B_range, true_ranges(problem, found.result.x), strict=True):
        assert true_low <= low <= high <= true_high


def test_with_no_time_nothing_is_claimed():
    problem = family("inside", 7, 0)
    found = sensitivity(problem, time_limit=0)
    check_table(problem, found)
    assert (found.status, found.proved.any(), np.isnan(found.B_range).all()) == ("time_limit", False, True)
    assert found.result.fun == found.fun.min()


def test_a_table_that_is_too_large_is_refused_at_once():
    with pytest.raises(InputError, match="216 × 216 orderings"):
        sensitivity(Problem(np.eye(216), np.zeros(216), range(216)))


def test_the_command(tmp_path):
    # F(7, 5) = 245 and F(5, 7) = 265. Adding t to B₁ adds 7t and 5t.
    path = tmp_path / "problem.json"
    path.write_text(problem_json(Problem([[2, 1], [1, 3]], [1, -1], [5, 7], labels=["left", "right"])))
    fields = json.loads(run_command("sensitivity", path, "--json").stdout)
    assert (fields["status"], fields["values"], fields["fun"]) == ("optimal", [5, 7], [[265, 245], [245, 265]])
    assert fields["B_range"] == [[None, 11], [-11, None]]
    assert (fields["x"][0][0], fields["result"]["x"]) == ([5, 7], [7, 5])
    printed = " ".join(run_command("sensitivity", path).stdout.split())
    assert "left 20 [0] -∞ 1 11" in printed
    held = json.loads(run_command("sensitivity", path, "--json", "--fix", "1=5").stdout)
    assert held["fun"] == [[265, None], [None, 265]]


def test_the_command_gives_no_ranges_for_an_answer_that_is_not_proved(tmp_path):
    path = tmp_path / "problem.json"
    path.write_text(problem_json(generate(90, where="inside")))
    fields = json.loads(run_command("sensitivity", path, "--json", "--time-limit", "0.05").stdout)
    assert (fields["result"]["status"], fields["B_range"]) == ("time_limit", None)


@pytest.mark.parametrize("c", [0, 1e9, 1e20])
@pytest.mark.parametrize("sign", [1, -1])
def test_a_huge_constant_changes_no_cost(c, sign):
    problem = Problem([[4, 1, 0], [1, 3, 2], [0, 2, 5]], [1, -6, 2], [2, 3, 5], c)
    found = sensitivity(problem if sign == 1 else replace(-problem, maximize=True))
    # Without c, the six orderings have F = 178, 192, 194, 200, 226 and 234.
    assert found.cost == pytest.approx(np.array([[16, 0, 14], [22, 14, 0], [0, 16, 48]]))
