import json

import numpy as np
import pytest

from permqp import InputError
from permqp.formats.reading import read_bytes
from tests.formats.containers.test_workbooks import rewritten
from tests.formats.writers import as_bytes, mat, npz, workbook

EYE = [[1, 0], [0, 1]]
SAVED = {"format": "permqp-problem", "version": 2}
FILES = {
    "text": lambda a, b: f"N = [1 0; 0 1]\ngamma = [{a} {b}]",
    "grouped": lambda a, b: f"N1;N2;gamma\n1;0;{a:,}\n0;1;{b:,}.0",
    "fractions": lambda a, b: f"N = [1 0; 0 1]\ngamma = [{2 * a}/2 {b}]",
    "table": lambda a, b: f"N1,N2,gamma\n1,0,{a}\n0,1,{b}",
    "json": lambda a, b: json.dumps({"N": EYE, "gamma": [a, b]}),
    "json matrix": lambda a, b: json.dumps({"N": [[a, 0.5], [0, b]], "gamma": [1, 2]}, separators=(",", ":")),
    "saved json": lambda a, b: json.dumps(SAVED | {"N": EYE, "B": [0, 0], "gamma": [a, b], "c": 0}, indent="\t"),
    "saved fit": lambda a, b: json.dumps(SAVED | {"A": EYE, "b": [a, b], "gamma": [1, 2]}),
    "npz": lambda a, b: npz(N=EYE, gamma=np.array([a, b], dtype=np.int64)),
    "mat": lambda a, b: mat(N=EYE, gamma=np.array([a, b], dtype=np.int64)),
    "xlsx": lambda a, b: rewritten(
        workbook(N=EYE, gamma=[[77, 88]]), (b"<v>77<", b"<v>%d<" % a), (b"<v>88<", b"<v>%d<" % b)
    ),
    "QAPLIB": lambda a, b: f"2\n0 1\n2 0\n0 {a}\n{b} 0",
    "Matrix Market": lambda a, b: f"%%MatrixMarket matrix array integer general\n2 2\n{a}\n0\n0\n{b}\ngamma = 1 2",
}


@pytest.mark.parametrize("name", FILES)
@pytest.mark.parametrize("lost", [2**53 + 1, -(2**59) - 2, 10**17 + 7, 10**17 + 20])
def test_a_whole_number_that_would_lose_digits_is_refused(name, lost):
    with pytest.raises(InputError, match=f"“{lost}(.0)?” would become"):
        read_bytes(as_bytes(FILES[name](1, lost)))


@pytest.mark.parametrize("name", FILES)
@pytest.mark.parametrize(("a", "b"), [(2**53 - 1, 2**53), (2**59, 987654321012345 * 10**3)])
def test_those_that_keep_their_digits_are_read(name, a, b):
    assert read_bytes(as_bytes(FILES[name](a, b))).warnings == ()


@pytest.mark.parametrize(
    ("text", "place"),
    [
        (f"N = [1 0; 0 1]\ngamma = {2**53}:{2**53 + 1}", "gamma, entry 2"),
        ("N = [1 9.007199254740993e15; 0 1]\ngamma = 1:2", "N, row 1, column 2"),
        (f"N = [1]\ngamma = 1\nc = {10**17 + 7}", "c"),
    ],
)
def test_the_refusal_gives_the_place(text, place):
    with pytest.raises(InputError, match=f"^{place}: .* would become"):
        read_bytes(text.encode())


@pytest.mark.parametrize("form", ["{!r}", "{:.17g}", "{:.18e}", "{:f}"])
def test_large_floats_are_read_as_programs_write_them(form):
    values = [1e23, 1e32, 2.0**89, *(10 ** np.random.default_rng(0).uniform(15, 100, 200)).tolist()]
    text = f"A = [{'; '.join(map(form.format, values))}]\nb = [{' 0' * len(values)}]\ngamma = 1"
    assert read_bytes(text.encode()).fit.A.ravel().tolist() == values


def test_long_whole_numbers_stay_apart_as_labels_in_json():
    text = json.dumps({"N": EYE, "gamma": [1, 2], "labels": [2**53, 2**53 + 1]})
    assert read_bytes(text.encode()).labels == ("9007199254740992", "9007199254740993")
