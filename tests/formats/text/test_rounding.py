import json

import numpy as np
import pytest

from permqp.formats.reading import read_bytes
from tests.formats.containers.test_workbook import rewritten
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
@pytest.mark.parametrize(("a", "b"), [(2**53, 2**53 + 1), (-(2**59) - 1, -(2**59) - 2)])
def test_whole_numbers_that_become_one_float_are_warned_of(name, a, b):
    [warning] = read_bytes(as_bytes(FILES[name](a, b))).warnings
    assert "were read as the same number" in warning
    assert str(b) in warning.replace(",", "")


@pytest.mark.parametrize("name", FILES)
@pytest.mark.parametrize(("a", "b"), [(2**53 - 1, 2**53), (2**53 + 1, 2**53 + 1), (2**53 + 1, 2**59 + 1)])
def test_those_that_stay_apart_or_were_equal_are_not(name, a, b):
    assert read_bytes(as_bytes(FILES[name](a, b))).warnings == ()


def test_a_range_is_checked_too():
    [warning] = read_bytes(f"N = [1 0; 0 1]\ngamma = {2**53}:{2**53 + 1}".encode()).warnings
    assert "“9007199254740993”" in warning


def test_one_number_written_in_two_ways_is_not_warned_of():
    assert read_bytes(b"N = [1 0; 0 1]\ngamma = [1e23 100000000000000000000000]").warnings == ()


def test_long_whole_numbers_stay_apart_as_labels_in_json():
    text = json.dumps({"N": EYE, "gamma": [1, 2], "labels": [2**53, 2**53 + 1]})
    assert read_bytes(text.encode()).labels == ("9007199254740992", "9007199254740993")
