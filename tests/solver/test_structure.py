"""Problems whose structure makes them easy: twins, a diagonal N, two values, a sum of squares."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment

from permqp import Problem, solve
from permqp.models.families import family
from permqp.solver.bounds.squares import bound_of_squares
from permqp.solver.prepare import two_values
from permqp.solver.prepare.prepared import prepare
from tests.awkward import allowed_kinds, precise_values, problem_with_twins
from tests.support import SEEDS, problem_of, reference


def shuffled(problem, seed):
    order = np.random.default_rng(seed).permutation(problem.n)
    return Problem(problem.N[np.ix_(order, order)], problem.B[order], problem.gamma, problem.c)


def test_teams_are_found_whatever_the_order_of_the_seats():
    twins = prepare(shuffled(family("teams", 16, 0), 1)).twins
    assert np.unique(twins.group, return_counts=True)[1].tolist() == [4, 4, 4, 4]
    assert not twins.family.any()


def test_positions_that_differ_by_more_than_rounding_are_no_twins():
    teams = family("teams", 16, 0)
    assert prepare(replace(teams, B=teams.B + 1e-6 * np.arange(16))).twins is None


@pytest.mark.parametrize(("name", "n", "work"), [("teams", 16, 100_000), ("cargo", 12, 2_000_000)])
def test_relabelled_seats_are_not_searched_again(name, n, work):
    problem = family(name, n, 0)
    results = [solve(version, time_limit=None, work_limit=work) for version in (problem, shuffled(problem, 0))]
    assert [result.status for result in results] == ["optimal"] * 2
    assert results[0].fun == pytest.approx(results[1].fun, abs=1e-6)


@pytest.mark.seeded
@pytest.mark.parametrize("part", range(4))
def test_with_twins_the_best_few_are_those_of_brute_force(part):
    for seed in range(part, SEEDS // 2, 4):
        random = np.random.default_rng(seed)
        problem = replace(problem_with_twins(random), maximize=bool(random.integers(2)))
        best = int(random.choice([1, 3, 40]))
        result = solve(problem, method="branch", best=best, steps=0, time_limit=None)
        F, own_error = precise_values(problem, allowed_kinds(problem))
        true = np.sort(problem.sign * F)[:best]
        found = [problem.sign * other.fun for other in result.alternatives]
        assert result.status in ("optimal", "precision_limit"), seed
        assert len({other.x.tobytes() for other in result.alternatives}) == len(true), seed
        assert np.abs(found - true).max() <= result.tolerance + own_error, seed


@pytest.mark.parametrize("case", reference("applied"))
def test_applied_reference_problems(case):
    result = solve(problem_of(case), time_limit=None)
    assert (result.status, result.fun) == ("optimal", pytest.approx(case["optimum"], rel=1e-9, abs=1e-6))


@pytest.mark.parametrize("maximize", [False, True])
def test_a_diagonal_is_one_assignment_even_with_constants_in_rows_and_a_forbidden_value(maximize):
    plain = family("diagonal", 300, 0)
    rows = np.random.default_rng(0).integers(-3, 4, 300)
    total = plain.gamma.sum()
    disguised = Problem(plain.N + rows[:, None], plain.B - total * rows, plain.gamma, plain.c, maximize=maximize)
    costs = disguised.sign * (np.outer(plain.N.diagonal(), plain.gamma**2) + np.outer(plain.B, plain.gamma))
    taken = linear_sum_assignment(costs)[1][0]
    costs[0, taken] = np.inf
    optimum = plain.value(plain.gamma[linear_sum_assignment(costs)[1]])
    result = solve(replace(disguised, forbidden={0: [plain.gamma[taken]]}), time_limit=None, work_limit=1000)
    assert (result.status, result.fun) == ("optimal", pytest.approx(optimum, rel=1e-9))


def test_a_diagonal_with_a_little_beside_it_is_not_taken_for_one():
    """The diagonal alone ties every ordering, so the little decides."""
    little = 1e-9 * np.random.default_rng(0).normal(size=(8, 8))
    problem = Problem(np.eye(8) + little, np.zeros(8), np.arange(8))
    expected = solve(Problem(little, np.zeros(8), np.arange(8)), method="enumerate").x
    assert solve(problem, method="branch").x.tolist() == expected.tolist()


def test_for_two_values_the_tree_has_the_same_f_and_fewer_nodes(monkeypatch):
    problem = family("portfolio", 60, 0)
    prepared = prepare(problem)
    tree = prepared.for_the_tree
    for arrangement in np.random.default_rng(0).permuted(np.tile(prepared.polytope.given, (20, 1)), axis=1):
        u = prepared.polytope.vertex(arrangement)
        assert u @ tree.R @ u + tree.q @ u == pytest.approx(prepared.value(arrangement), abs=prepared.rounding)
    sharper = solve(problem)
    monkeypatch.setattr(two_values, "FEWEST_POSITIONS", math.inf)
    plain = solve(problem)
    assert (sharper.status, sharper.fun) == ("optimal", plain.fun)
    assert sharper.work < plain.work / 2


@pytest.mark.parametrize("limits", [{"time_limit": 0}, {"work_limit": 0}, {"work_limit": 2000}, {"method": "tabu"}])
def test_a_sum_of_squares_never_reports_a_bound_below_zero(limits):
    seen = []
    result = solve(family("teams", 28, 0), callback=seen.append, **{"work_limit": 5000} | limits)
    assert min(progress.lower_bound for progress in [*seen, *result.trace.progress, result]) >= 0


def test_what_can_be_negative_is_no_sum_of_squares():
    teams = family("teams", 16, 0)
    assert -1e-6 < bound_of_squares(teams) <= 0
    assert bound_of_squares(replace(teams, c=teams.c - 1e-3)) == -math.inf
    assert bound_of_squares(replace(teams, maximize=True)) == -math.inf


def test_what_only_looks_like_a_sum_of_squares_gets_no_bound_of_zero():
    """On Ω, F = (aᵀX)² − 8, which is −8 at 10⁷ + (0, 3, 4, 5, 1, 2). Beside c, the 8 could be rounding."""
    gamma = 1e7 + np.arange(6)
    a = np.array([3, -1, 4, -2, -5, 1])
    total = gamma.sum()
    problem = Problem(1 + np.outer(a, a), np.full(6, -2 * total), gamma, total**2 - 8)
    assert bound_of_squares(problem) > -math.inf
    seen = []
    cut = solve(problem, work_limit=0, callback=seen.append)
    whole = solve(problem, resume=cut, callback=seen.append)
    assert whole.fun == -8
    assert max(progress.lower_bound for progress in [*seen, cut]) <= -8
