from dataclasses import replace

import numpy as np
import pytest

from permqp import InputError, Problem, solve
from permqp.models import generate
from permqp.models.families import dartboard, family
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
    count = (all_values(ring) == all_values(ring).max()).sum()
    assert known_optima(ring, result := solve(ring)).name == "an optimum"
    assert searched_optima(ring, result).name == f"an optimum, one of {count}"
    single = family("face", 8, 0)
    assert searched_optima(single, solve(single)).name == "the optimum"
    flat = Problem(np.eye(8), np.zeros(8), range(8))
    assert searched_optima(flat, solve(flat)).name == "an optimum, one of at least 100"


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
