import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

from permqp import InputError, Problem, solve
from permqp.models import assignment, least_squares

N, B, GAMMA = [[4, -1, 2], [0, 3, 5], [7, 1, -2.5]], [1, -6, 2], [1, 2, 4]
FRAME, SERIES = pd.DataFrame(N, list("abc"), list("abc")), pd.Series(B, list("abc"))


@pytest.mark.parametrize(
    ("matrix", "linear"),
    [
        (FRAME, SERIES[list("cab")]),
        (FRAME[list("bca")], B),
        (FRAME, pd.Series(B)),
        (FRAME.reset_index(drop=True), SERIES[list("cab")]),
        (N, SERIES),
        (FRAME, SERIES[list("cab")].to_frame()),
    ],
)
def test_labelled_arrays_are_aligned_and_keep_their_labels(matrix, linear):
    problem = Problem(matrix, linear, GAMMA)
    assert (problem, problem.warnings) == (Problem(N, B, GAMMA, labels="abc"), ())
    assert not problem.N.flags.writeable


def test_numbered_arrays_are_aligned_and_need_no_labels():
    matrix = pd.DataFrame(N, columns=["V1", "V2", "V3"])[["V3", "V1", "V2"]]
    assert Problem(matrix, pd.Series(B).sort_values(), GAMMA) == Problem(N, B, GAMMA)


def test_a_labelled_ordering_is_aligned_too():
    problem, x = Problem(FRAME, SERIES, GAMMA), pd.Series({"c": 4, "a": 1, "b": 2})
    assert problem.value(x) == np.array(GAMMA) @ N @ GAMMA + np.dot(B, GAMMA)
    assert solve(problem, method="ranking", start=x).trace.steps[0].X.tolist() == GAMMA


@pytest.mark.parametrize("labels", ["abd", "aab"])
def test_labels_that_disagree_are_refused(labels):
    with pytest.raises(InputError, match="is not once in each") as refusal:
        Problem(FRAME, pd.Series(B, list(labels)), GAMMA)
    assert refusal.value.argument == "B"


STRANGERS = pd.Series(B, list("xyz"))


@pytest.mark.parametrize(
    ("argument", "make"),
    [
        ("B", lambda: Problem(FRAME, STRANGERS, GAMMA)),
        ("N", lambda: Problem(FRAME.set_axis(list("xyz"), axis=1), B, GAMMA)),
        ("b", lambda: least_squares(FRAME, STRANGERS, GAMMA)),
        ("D", lambda: assignment(N, FRAME.set_axis(list("xyz"), axis=1))),
        ("x", lambda: Problem(FRAME, B, GAMMA).value(STRANGERS)),
    ],
)
def test_labels_with_none_in_common_are_refused(argument, make):
    with pytest.raises(InputError, match=r"none in common.*to_numpy") as refusal:
        make()
    assert refusal.value.argument == argument


def test_numbers_out_of_order_beside_no_labels_are_refused():
    with pytest.raises(InputError, match=r"out of order.*to_numpy"):
        Problem(N, pd.Series(B, [2, 0, 1]), GAMMA)


def test_pandas_is_not_needed():
    code = (
        "import sys; sys.modules['pandas'] = None; import permqp; print(permqp.solve(permqp.load(sys.argv[1])).status)"
    )
    done = subprocess.run(
        [sys.executable, "-c", code, "assets/example.csv"], capture_output=True, text=True, check=True
    )
    assert done.stdout == "optimal\n"
