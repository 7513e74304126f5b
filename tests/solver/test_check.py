import itertools
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given

from permqp import InputError, Problem, solve
from permqp.models import generate
from permqp.problem.result import Status
from permqp.problem.trace import Trace
from permqp.solver import check as checking
from tests.support import all_values, problems, random_problem, vector_problems


@given(problems() | vector_problems())
def test_the_best_swap_and_all_values_agree_with_brute_force(problem):
    x, after = problem.gamma[::-1], []
    for i, j in itertools.combinations(range(problem.n), 2):
        y = x.copy()
        y[[i, j]] = x[[j, i]]
        after += [problem.value(y)] * (not np.array_equal(x, y))
    check = checking.check_answer(problem, x)
    assert (check.value, check.swapped) == (problem.value(x), min(after, default=check.value))
    assert np.sort(checking.all_values(problem)) == pytest.approx(np.sort(all_values(problem)), abs=1e-9)


def test_says_what_keeps_an_answer_from_being_an_ordering():
    with pytest.raises(InputError, match=r"lacks \(3\) and has \(2\)"):
        checking.check_answer(random_problem(3, 0), np.array([2.0, 1, 2]))


def test_an_answer_is_called_optimal_only_after_a_proof():
    problem = random_problem(7, 0)
    proved, cut = solve(problem), solve(problem, time_limit=0)
    check = checking.check_answer(problem, proved.x)
    assert "That is optimal." in checking.judgement(problem, check, proved)
    assert "not proved" in checking.judgement(problem, check, cut)[1]


@pytest.mark.parametrize(
    ("problem", "words"),
    [
        (generate(7, where="inside"), ["is convex", "inside", "Case 2°"]),
        (generate(4, where="vertex"), ["is convex", "at a vertex", "Case 1°"]),
        (Problem(-np.diag([1, 2, 4]), [9, 0, 0], [1, 2, 3]), ["not convex", "shifted", "Case 1°"]),
        (Problem(np.eye(2), [0, 0], [3, 3]), ["one ordering"]),
    ],
)
def test_diagnosis(problem, words):
    sentences = checking.diagnosis(problem, solve(problem))
    assert all(word in sentence for word, sentence in zip(words, sentences, strict=True))


# F(7, 5) = 249 and F(5, 7) = 269.
PAIR = Problem([[2, 1], [1, 3]], [1, -1], [5, 7], 4)


@pytest.mark.parametrize(
    ("maximize", "worse", "sentence"),
    [
        (False, [5.0, 7.0], "That is 20 above the optimum, 249."),
        (True, [7.0, 5.0], "That is 20 below the optimum, 269."),
    ],
)
def test_a_worse_answer_is_placed_on_its_own_side_of_the_optimum(maximize, worse, sentence):
    problem = replace(PAIR, maximize=maximize)
    check = checking.check_answer(problem, np.array(worse))
    assert checking.judgement(problem, check, solve(problem))[1] == sentence


@pytest.mark.parametrize(
    ("found", "proposed", "sentence"),
    [
        (249, 269, "That is 20 above the best found, and at most 31 below the optimum, which is not proved."),
        (269, 249, "That is 20 below the best found, and at most 51 below the optimum, which is not proved."),
        (269, 269, "That is equal to the best found, and at most 31 below the optimum, which is not proved."),
    ],
)
def test_an_answer_beside_an_unproved_maximum(found, proposed, sentence):
    problem = replace(PAIR, maximize=True)
    cut = replace(solve(problem), status=Status.TIME_LIMIT, fun=found, lower_bound=found, upper_bound=300)
    assert checking.judgement(problem, checking.Check(proposed, None, proposed), cut)[1] == sentence


@pytest.mark.parametrize(
    ("N", "phrases"),
    [
        (-np.eye(3), ["N is concave on", "its largest eigenvalue there is λ = −1.", "The highest point Y of F"]),
        (np.eye(3), ["N is not concave on", "The highest point Y of the shifted F", "that bound cannot fall"]),
        (np.zeros((3, 3)), ["N is concave on", "but flat", "that bound cannot fall"]),
    ],
)
def test_the_diagnosis_of_a_maximum(N, phrases):
    problem = Problem(N, [0, 0, 0], [1, 2, 3], maximize=True)
    text = " ".join(checking.diagnosis(problem, solve(problem)))
    assert [phrase for phrase in phrases if phrase not in text] == []


def test_a_maximum_that_was_cut_short_had_a_highest_point_to_find():
    problem = replace(PAIR, maximize=True)
    cut = replace(solve(problem, method="ranking"), trace=Trace())
    assert checking.diagnosis(problem, cut) == ["The run ended before the highest point Y was found."]
