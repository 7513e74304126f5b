import math

import numpy as np
import pytest

from permqp import InputError, Problem
from permqp.dashboard.explore import draft
from permqp.dashboard.explore.sidebar.cells import pasted

GRID = [["2", "0", "0", "0", "1"], ["0", "2", "0", "0", "2"], ["0", "0", "2", "0", "3"]]


def test_an_empty_grid_cell_stays_an_error_as_text():
    broken = draft.from_cells([["1", "0", "", "1"], ["0", "1", "", "2"]], "0", None)
    assert draft.wrong_cell(broken) == (0, 2)
    assert draft.from_texts(broken.texts, "0", None).problem is None


def test_c_is_read_by_the_visitors_decimal_mark_and_keeps_its_meaning():
    typed = draft.from_texts({"N": "0,5 0\n0 1,5", "B": "1 2", "gamma": "1 2"}, "0", None)
    given = draft.with_constant(typed, "1,250")
    assert (given.problem.c, given.texts) == (1.25, typed.texts)
    assert draft.from_cells(given.cells, given.c, None).problem == given.problem
    in_grid = draft.from_cells([["0,5", "0", "1"]], "1,250", None)
    assert draft.from_texts(in_grid.texts, in_grid.c, None).problem.c == 1.25


@pytest.mark.parametrize("shape", [(1,), (4,), (13,), (2, 2), (3, 2), (2, 3)])
def test_a_problem_shown_as_text_reads_back_as_itself(shape):
    rng, size = np.random.default_rng(0), math.prod(shape)
    N, B, gamma = (rng.normal(size=each).round(3) for each in [(size, size), size, shape])
    problem = Problem(N, B, gamma, 1.125, labels=[f"p{i}" for i in range(shape[0])])
    shown = draft.from_problem(problem)
    assert draft.with_constant(shown, shown.c).problem == problem


def test_a_single_vector_is_not_shown_as_a_list_to_put_in_order():
    shown = draft.from_problem(Problem(np.eye(3), np.zeros(3), [[1, 2, 3]], one_vector=True))
    assert shown.texts is None
    assert draft.with_constant(shown, "0").problem.n == 1


def test_a_row_pasted_into_a_column_goes_down_it():
    assert [row[4] for row in pasted(GRID, "[4, 5, 9]", 0, 4)[0]] == ["4", "5", "9"]


def test_a_block_off_the_diagonal_is_mirrored_only_on_request_and_says_so():
    assert [row[0] for row in pasted(GRID, "7\t8", 0, 1)[0]] == ["2", "0", "0"]
    cells, said = pasted(GRID, "7\t8", 0, 1, mirror=True)
    assert [row[0] for row in cells] == ["2", "7", "8"]
    assert "mirrored" in said


def test_a_paste_with_two_readings_is_refused_unless_only_one_fits():
    with pytest.raises(InputError, match="ambiguous"):
        pasted(GRID, "1,5\n2,5", 0, 0)
    assert [row[4] for row in pasted(GRID, "1,5\n2,5", 0, 4)[0]] == ["1,5", "2,5", "3"]
