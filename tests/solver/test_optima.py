import itertools
from dataclasses import replace

import numpy as np
import pytest

from permqp import InputError, Problem, solve
from permqp.models import generate, least_squares
from permqp.models.families import dartboard, fair_teams, family
from permqp.solver.check import check_answer, cost_of_constraints, judgement
from permqp.solver.optima import known_optima, searched_optima
from tests.support import all_values


@pytest.mark.parametrize("method", ["ranking", "branch", "enumerate"])
def test_no_method_calls_one_of_two_the_optimum(method):
    problem = generate(5, seed=0)
    assert np.isclose(all_values(problem), all_values(problem).min()).sum() == 2
    assert known_optima(problem, solve(problem, method=method)).name == "an optimum, one of 2"


def test_ties_of_larger_problems_are_searched_for():
    ring = replace(dartboard(8), maximize=True)
    assert (all_values(ring) == all_values(ring).max()).sum() == 16  # turns and flips; one of those is its own mirror
    assert known_optima(ring, result := solve(ring)).name == "an optimum"
    assert searched_optima(ring, result).name == "an optimum, one of 8 up to mirroring"
    single = family("face", 8, 0)
    assert searched_optima(single, solve(single)).name == "the optimum"
    flat = Problem(np.eye(8), np.zeros(8), range(8))
    assert searched_optima(flat, solve(flat)).name == "the optimum up to swaps of alike positions and mirroring"
    spare = Problem(np.zeros((12, 12)), [1] * 10 + [2, 3], range(12), forbidden={k: [k + 2] for k in range(10)})
    assert searched_optima(spare, solve(spare)).name == "an optimum, one of at least 100"


@pytest.mark.parametrize("n", [6, 9, 12, 15])
def test_equal_teams_count_once_whatever_the_seats(n):
    """Ones and twos in three teams: the totals are equal only if each team has a third of the twos."""
    problem = fair_teams(np.array([1.0] * (n - 3) + [2.0] * 3), teams=3)
    assert searched_optima(problem, solve(problem)).name.startswith("the optimum up to swaps of alike positions")


@pytest.mark.parametrize("method", ["auto", "branch"])
def test_ties_are_counted_as_splits_into_teams(method, monkeypatch):
    if method == "branch":
        monkeypatch.setattr("permqp.solver.parameters.MOST_FOR_ENUMERATION", 720)
    values = [1, 2, 3, 4, 5, 6, 8, 9, 13]
    triples = [set(three) for three in itertools.combinations(values, 3) if sum(three) == 17]
    splits = sum(set.union(*teams) == set(values) for teams in itertools.combinations(triples, 3))
    problem = fair_teams(np.array(values, dtype=float), teams=3)
    optima = searched_optima(problem, solve(problem))
    assert (optima.complete, optima.distinct) == (True, splits)


def test_a_bound_of_zero_gives_way_to_a_comparison_with_a_random_ordering():
    random = np.random.default_rng(0)
    A = random.normal(size=(2, 30))
    A -= A.mean(axis=1, keepdims=True)
    gamma = np.arange(30.0) ** 1.5
    result = solve(least_squares(A, [0, 0], gamma), work_limit=50)
    mean = (A**2).sum() * gamma.var(ddof=1)  # of a permutation statistic
    assert result.lower_bound == 0
    assert f"F is {result.fun / mean:.2g} times that of a random ordering, {mean:.0f}." in result.message


def test_checking_speaks_of_the_users_F_and_constraints():
    # F(7, 5) = 249 and F(5, 7) = 269.
    largest = Problem([[2, 1], [1, 3]], [1, -1], [5, 7], 4, maximize=True)
    _, distance, advice = judgement(largest, check_answer(largest, np.array([7.0, 5])), solve(largest))
    assert (distance, advice[-8:]) == ("That is 20 below the optimum, 269.", "F = 269.")
    held = replace(largest, forbidden={0: [5]})
    with pytest.raises(InputError, match="5 is forbidden at position 1"):
        check_answer(held, np.array([5.0, 7]))
    assert (
        judgement(held, check_answer(held, np.array([7.0, 5])), solve(held))[2] == "No single allowed swap improves it."
    )
    assert cost_of_constraints(solve(held), solve(largest)) == "The constraints cost 20: the free optimum has F = 269."
