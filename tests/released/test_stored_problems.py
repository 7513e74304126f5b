"""Saved and pickled problems open whole."""

import dataclasses
import pickle

import numpy as np
import pytest

import permqp
from tests.released.known import ASSIGNMENT, CONSTRAINED, FIT, LABELLED, SAMPLES, VECTORS

TEMPLATE = permqp.Problem(
    [[4, 1, 0], [1, 3, -1], [0, -1, 5]], [-20, -3, -18], [1, 2, 3], labels=["left", "middle", "right"]
)
CONSTRAINED_ONCE = dataclasses.replace(CONSTRAINED, forbidden={2: [3]})
ONE_VECTOR = permqp.Problem([[1, 0], [0, 2]], [0.5, 0], [[3, 4]], one_vector=True)
SAVED = {
    "saved-json/v1-labels.json": permqp.Problem([[2, 1], [0, 3]], [1, -1], [5, 7], 4, labels=["a", "β"]),
    "saved-json/v1-one-vector.json": ONE_VECTOR,
    "saved-json/v1-assignment.json": ASSIGNMENT,
    "saved-json/v2-constraints.json": CONSTRAINED_ONCE,
    "saved-json/v2-least-squares.json": permqp.models.least_squares([[1, 2], [0, 1], [1, 0]], [5, 1, 2], [1, 2]),
    "saved-json/v2-vectors.json": VECTORS,
    "saved-json/v2-constrained-fit.json": FIT,
    "saved-csv/v1-labels.csv": LABELLED,
    "saved-csv/v1-constraints.csv": CONSTRAINED,
    "saved-csv/v1-vectors.csv": VECTORS,
    "saved-csv/v1-one-vector.csv": ONE_VECTOR,
    "saved-csv/v1-constrained-fit.csv": FIT,
    "saved-csv/v1-assignment.csv": ASSIGNMENT,
    "template/v1.xlsx": TEMPLATE,
}
PICKLED = {
    "v1-labels": LABELLED,
    "v1-constraints": CONSTRAINED,
    "v1-vectors": VECTORS,
    "v1-one-vector": ONE_VECTOR,
    "v1-constrained-fit": FIT,
    "v1-assignment": ASSIGNMENT,
    "v1-rounded": permqp.Problem(np.zeros((2, 2)), [2**53, 2**53], [1, 2]),
}


def unpickled(name):
    return pickle.loads((SAMPLES / "pickle" / f"{name}.pickle").read_bytes())


@pytest.mark.parametrize("name", SAVED)
def test_saved_problems_open_whole(name):
    loaded = permqp.load(path=str(SAMPLES / name))
    assert (loaded, loaded.warnings) == (SAVED[name], ())


@pytest.mark.parametrize("name", PICKLED)
def test_pickled_problems_open_whole_and_can_be_copied_and_solved(name):
    problem = unpickled(name)
    assert problem == dataclasses.replace(problem) == PICKLED[name]
    assert problem.assignment == PICKLED[name].assignment
    assert permqp.solve(problem).fun == permqp.solve(PICKLED[name]).fun


def test_pickled_problems_keep_their_remarks():
    labelled = unpickled("v1-labels")
    assert (labelled.notes, labelled.warnings) == (("noted",), ("mine",))
    assert "rounded to the same float" in (-unpickled("v1-rounded")).warnings[0]


def test_a_single_vector_has_one_ordering():
    result = permqp.solve(permqp.load(SAMPLES / "saved-json/v1-one-vector.json"))
    assert (result.x.tolist(), result.fun) == ([[3, 4]], 3**2 + 2 * 4**2 + 3 / 2)
