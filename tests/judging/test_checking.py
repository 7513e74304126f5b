import itertools

import numpy as np
import pytest
from hypothesis import given

from permqp import InputError, Problem, solve
from permqp.judging import checking
from permqp.models import generate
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
