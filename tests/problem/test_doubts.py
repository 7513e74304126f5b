"""Warnings about arrays from Python: a γ of one row, and distinct numbers that become one float."""

import json
import numbers
import pickle
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import scipy.sparse

from permqp import Problem, load, solve
from permqp.formats.writing import problem_json
from permqp.models import assignment, least_squares, pulse_problem
from permqp.problem.forms import smallest_form, with_unit_vectors
from tests.terminal import run_command

BIG = 2**53  # a float has 53 bits, so BIG + 1 is the first integer that none holds; it rounds to BIG
N = np.diag([1.0, 2.0, 3.0])
B = [1, 0, -1]
ROW = [[3, 1, 2]]


def only_warning(problem):
    (warning,) = problem.warnings
    return warning


@pytest.mark.filterwarnings("ignore:the matrix subclass")
@pytest.mark.parametrize("container", [list, np.array, np.matrix, pd.DataFrame])
@pytest.mark.parametrize("make", [Problem, least_squares])
def test_a_single_row_is_one_vector_with_a_warning(make, container):
    problem = make(N, B, container(ROW))
    assert (problem.n, problem.gamma.tolist()) == (1, ROW)
    assert "one vector" in only_warning(problem)
    assert solve(problem).warnings == problem.warnings

    assert "np.ravel(gamma)" in only_warning(problem)
    advised = make(N, B, np.ravel(container(ROW)))
    assert (advised.n, advised.warnings) == (3, ())


def test_a_gamma_with_no_rival_reading_gets_no_warning():
    problems = [
        Problem([[2]], [0], [[5]]),
        Problem(N, B, [[3], [1], [2]]),
        least_squares([[2]], [0], [[5]]),
        assignment([[2]], [[3]]),
        pulse_problem([[0]], [[1, 1]], [[3, 4]], x0=[1], step=1, width=1),  # B's two columns ask for vectors
    ]
    for problem in problems:
        assert problem.warnings == (-problem).warnings == ()


def test_files_warn_of_one_vector_only_where_they_are_read_so(tmp_path):
    saved = tmp_path / "saved.json"
    saved.write_text(problem_json(Problem(N, B, ROW)))
    assert load(saved).warnings == Problem(N, B, ROW).warnings
    printed = run_command("solve", str(saved), "--json", "--maximize").stdout
    assert json.loads(printed)["warnings"] == [only_warning(load(saved))]

    typed = tmp_path / "typed.txt"
    typed.write_text("N = [2 1; 1 3]; gamma = [[5, 7]]")
    assert (load(typed).n, load(typed).warnings) == (2, ())


@pytest.mark.parametrize(
    "gamma",
    [
        [BIG, 5, BIG + 1],
        [-BIG, 5, -BIG - 1],
        [BIG, 0.5, BIG + 1],
        [float(BIG), 5, BIG + 1],
        [np.float64(BIG), 5, np.int64(BIG + 1)],
        [np.uint64(2**64 - 1), -5, np.uint64(2**64 - 2)],
        [10**30, 5, 10**30 + 1],
        np.array([BIG, 5, BIG + 1]),
        np.array([2**64 - 1, 5, 2**64 - 2], dtype=np.uint64),
        pd.Series([BIG, 5, BIG + 1]),
        pd.Series([BIG, 5, BIG + 1], dtype="Int64"),
        [Fraction(1, 3), 5, Fraction(1, 3) + Fraction(1, 10**30)],
        [Decimal("0.1"), 5, Decimal("0.100000000000000000001")],
        [1, 5.5, Decimal("1.000000000000000000001")],
        [0, 5, Decimal("1e-400")],
    ],
)
@pytest.mark.parametrize("make", [Problem, least_squares])
def test_distinct_values_that_become_one_float_are_named(make, gamma):
    problem = make(N, B, gamma)
    assert problem.gamma[0] == problem.gamma[2]
    assert only_warning(problem).startswith("In gamma, entries 1 and 3 differ")
    assert solve(problem).warnings == problem.warnings


@pytest.mark.parametrize(
    "gamma",
    [
        [BIG - 1, 5, BIG],
        [BIG + 1, 5, BIG + 1],
        [BIG + 1, 5, BIG + 5],
        [BIG, 5, float(BIG)],
        np.array([1e20, 5, 1e20]),
        pd.Series([1e20, 5, 1e20]),
        [Fraction(1, 10), Decimal("0.1"), 0.1],
    ],
)
def test_values_that_stay_apart_or_were_equal_get_no_warning(gamma):
    assert Problem(N, B, gamma).warnings == ()


def test_real_numbers_of_other_libraries_need_only_convert_to_floats():
    @numbers.Real.register
    class Two:
        def __float__(self):
            return 2.0

    problem = Problem(N, B, [Two(), Two(), 2])
    assert (problem.gamma.tolist(), problem.warnings) == ([2, 2, 2], ())


MERGING = [[BIG, 0], [BIG + 1, 1]]
PLAIN = [[0, 1], [2, 0]]


@pytest.mark.parametrize(
    ("make", "argument"),
    [
        (lambda: Problem(MERGING, [0, 0], [1, 2]), "N"),
        (lambda: Problem(scipy.sparse.csr_array(MERGING), [0, 0], [1, 2]), "N"),
        (lambda: Problem(pd.DataFrame({0: [BIG, BIG + 1], 1: [0.5, 1.5]}), [0, 0], [1, 2]), "N"),
        (lambda: Problem(np.eye(4), np.zeros(4), MERGING), "gamma"),
        (lambda: least_squares(MERGING, [0, 0], [1, 2]), "A"),
        (lambda: assignment(MERGING, PLAIN), "A"),
        (lambda: assignment(PLAIN, MERGING), "D"),
        (lambda: assignment(PLAIN, PLAIN, MERGING), "C"),
        (lambda: with_unit_vectors(smallest_form(MERGING, np.ones((2, 2)), None)), "A"),
    ],
)
def test_entries_of_a_matrix_are_named_by_row_and_column(make, argument):
    assert only_warning(make()).startswith(f"In {argument}, entries (1, 1) and (2, 1) differ")


def test_the_other_lists_are_named_too():
    pair = [BIG, BIG + 1]
    problems = {
        "B": Problem(PLAIN, pair, [1, 2]),
        "b": least_squares(PLAIN, pair, [1, 2]),
        "pulses": pulse_problem([[0]], [1], pair, x0=[0], step=1, width=1),
    }
    for argument, problem in problems.items():
        assert only_warning(problem).startswith(f"In {argument}, entries 1 and 2 differ")


def test_many_merged_entries_make_one_short_warning():
    # From 2⁵⁴ floats are 4 apart, so each of these 50 pairs becomes one.
    gamma = [2**54 + 8 * pair + extra for pair in range(50) for extra in (0, 1)]
    warning = only_warning(Problem(np.eye(100), np.zeros(100), gamma))
    assert "entries 1 and 2 differ" in warning
    assert "entries 3 and 4; 5 and 6; and more" in warning


@pytest.mark.parametrize("argument", ["fixed", "forbidden"])
def test_a_constraint_that_matches_gamma_only_as_a_float(argument):
    problem = Problem(N, B, [BIG, 1, 2], **{argument: {1: BIG + 1}})
    assert only_warning(problem).startswith(f"{argument}, at position 2: {BIG + 1} is not in γ")
    assert (-problem).warnings == problem.warnings
    assert replace(problem, **{argument: {}}).warnings == ()
    for value in (BIG + 1, float(BIG + 1)):
        assert Problem(N, B, [BIG + 1, 1, 2], **{argument: {1: value}}).warnings == ()


@pytest.mark.parametrize(
    ("argument", "doubtful"),
    [("gamma", ROW), ("gamma", [BIG, BIG + 1, 0]), ("B", [BIG, BIG + 1, 0]), ("N", np.diag([BIG, BIG + 1, 0]))],
)
def test_a_changed_copy_warns_once_and_only_while_the_cause_remains(argument, doubtful):
    clean = {"N": N, "B": B, "gamma": [3, 1, 2]}
    problem = Problem(**clean | {argument: doubtful}, warnings=["mine"])
    assert len(problem.warnings) == 2

    unpickled = pickle.loads(pickle.dumps(problem))
    copies = [-problem, -unpickled, replace(-problem, maximize=True), replace(problem, **{argument: doubtful})]
    for changed in copies:
        assert changed.warnings == problem.warnings
        assert replace(changed, **{argument: clean[argument]}).warnings == ("mine",)

    assert replace(Problem(**clean, warnings=["mine"]), **{argument: doubtful}).warnings == problem.warnings
    assert (-replace(problem, warnings=())).warnings == ()


def test_a_warning_that_is_handed_back_as_text_is_not_doubled():
    problem = Problem(N, B, ROW)
    assert Problem(N, B, ROW, warnings=problem.warnings).warnings == (only_warning(problem),)
