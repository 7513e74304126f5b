"""Any input gives a problem or an InputError; whatever we write reads back exactly."""

import csv
import io
from contextlib import suppress
from dataclasses import replace

import numpy as np
import openpyxl
import pytest
import scipy.io
from hypothesis import given, settings
from hypothesis import strategies as st

from permqp import InputError, Problem, solve
from permqp.dashboard.explore.link import Settings, decode_link, encode_link
from permqp.formats import writing
from permqp.formats.problems.assemble import assemble
from permqp.formats.reading import read_bytes
from permqp.formats.writing import workbook_bytes
from permqp.models import generate
from tests.formats.asking import readings
from tests.formats.test_reading import SAME
from tests.formats.writers import as_bytes
from tests.support import SEEDS

PIECES = [
    *"0123456789,;.-+e/:=[](){}\"'\t\n\r &%#\\|−γ",
    "N",
    "B",
    "c",
    "n",
    "gamma",
    "labels",
    "N1",
    "N2",
    "..",
    "\\\\",
    "1e308",
]
texts = st.text() | st.lists(st.sampled_from(PIECES), max_size=30).map("".join)
finite = st.floats(-1e90, 1e90)


@st.composite
def damaged(draw):
    data = bytearray(as_bytes(draw(st.sampled_from([data for name, data in SAME.items() if name != "mat"]))))
    for _ in range(draw(st.integers(1, 3))):
        at = draw(st.integers(0, len(data)))
        data[at : at + draw(st.integers(0, 4))] = draw(st.binary(max_size=2) | st.sampled_from(PIECES).map(str.encode))
    return bytes(data)


@st.composite
def any_problems(draw):
    n = draw(st.integers(1, 4))
    shape = draw(st.sampled_from([(n,), (n,), (n, 1), (n, 2)]))
    d = int(np.prod(shape))
    N, B, gamma = (draw(st.lists(finite, min_size=size, max_size=size)) for size in (d * d, d, d))
    labels = draw(st.none() | st.lists(texts, min_size=n, max_size=n))
    return Problem(np.reshape(N, (d, d)), B, np.reshape(gamma, shape), draw(finite), labels=labels, one_vector=True)


@pytest.mark.seeded
@settings(max_examples=10 * SEEDS // 3)
@given(st.binary() | texts.map(str.encode) | damaged())
def test_any_bytes(data):
    assert all(isinstance(found, Problem) for found in readings(read_bytes, data))


@pytest.mark.parametrize("byte", [0, 14, 200])
def test_a_mat_file_that_crashes_scipy_is_only_an_input_error(byte):
    scipy.io.savemat(output := io.BytesIO(), {"N": np.eye(2), "gamma": [1.0, 2.0]})
    data = bytearray(output.getvalue())
    data[176] = byte  # the type of N's numbers
    with pytest.raises(InputError, match="damaged"):
        read_bytes(bytes(data))


@pytest.mark.seeded
@settings(max_examples=5 * SEEDS // 3)
@given(texts, st.sampled_from(["N", "B", "gamma", "c"]))
def test_any_text_in_any_box(text, name):
    with suppress(InputError):
        assert isinstance(assemble({"N": "1 0\n0 1", "gamma": "1 2", name: text}), Problem)


@pytest.mark.seeded
@settings(max_examples=SEEDS // 2)
@given(any_problems())
def test_written_problems_read_back_exactly(problem):
    assert read_bytes(writing.problem_json(problem).encode()) == problem
    assert read_bytes(writing.problem_csv(problem).encode()) == problem
    chosen = Settings("tabu", "away", 7, 0.3, 1e-7, 99, 2, "1,5 2")
    assert decode_link(encode_link(problem, chosen)) == (problem, chosen)


def test_version_1_of_the_saved_problem_and_of_the_link_still_open():
    """Users hold files and links like these, so the two texts must never change."""
    saved = """{"format": "permqp-problem", "version": 1, "N": [[2, 1], [0, 3]], "B": [1, -1],
        "gamma": [5, 7], "c": 4, "labels": ["a", "b"]}"""
    link = (
        "1.eNo1j1FuwjAQRK9SzfcSBWgUyZ89QC8QRWhDF7CajY1tSiuUu3eNxN943u7s-IGYwjSLwj1wCkm5wCFK0mvcvBDhR1L2YYHbEj"
        "7hhmHXtLRt2pGG1tTe1Ej4MGImbZ4EZ1Zlszqz-qdzhHu3B2aeZM6GwBY-YVwJWUrxyznXIirlEr6syJR4OV5qAU6el9qN7_xnRi"
        "4SbbYnFK9ymL16o7umq3cjXFtVFrGUPeEe0rd9wQbqJqca1L91lqP8a6tZ4Eq6ybr-A3nGUgA"
    )
    problem = Problem([[2, 1], [0, 3]], [1, -1], [5, 7], 4, labels="ab")
    assert read_bytes(saved.encode()) == problem
    assert decode_link(link) == (replace(problem, maximize=True), Settings("branch", "away", 7, 2.5, 0.5, 3, 2, "7 5"))


def test_labels_are_never_formulas():
    problem = Problem(np.eye(2), [0, 1], [-1, 2], labels=["=1+1", "@SUM(A1)"])
    rows = list(csv.reader(io.StringIO(writing.problem_csv(problem))))
    assert [row[0] for row in rows[1:]] == ["'=1+1", "'@SUM(A1)"]
    cell = openpyxl.load_workbook(io.BytesIO(workbook_bytes("problem", writing.problem_rows(problem)))).active["A2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")


def test_the_snippet_repeats_the_run(capsys):
    problem = Problem([[1, 2], [0, 3]], [0.1, 1], [1, 2], labels=['"""', "'); raise SystemExit #"])
    problem = replace(problem, maximize=True, forbidden={0: [1]})
    exec(writing.python_snippet(problem, {"method": "enumerate", "start": None}), {})
    assert capsys.readouterr().out == f"{solve(problem, method='enumerate')}\n"


def test_trace_tables_hold_the_trace():
    result = solve(problem := generate(4))
    texts = writing.steps_csv(result), writing.bounds_csv(problem, result)
    steps, levels = (list(csv.DictReader(io.StringIO(text[1:]))) for text in texts)
    assert [float(row["X2"]) for row in steps] == [step.X[1] for step in result.trace.steps]
    assert [float(row["theta"]) for row in levels] == [level.theta for level in result.trace.levels]
