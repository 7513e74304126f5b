"""Maximising, constraints, least squares and two matrices, in every kind of file."""

import json
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from permqp import InputError, Problem, solve
from permqp.dashboard.explore.link import Settings, decode_link, encode_link
from permqp.formats import writing
from permqp.formats.reading import read_bytes
from permqp.models import assignment, least_squares
from tests.formats.asking import problem_in, question_of
from tests.formats.writers import WRITERS
from tests.support import problems, vector_problems, with_requests

N, B, GAMMA = [[4, 1, 0], [1, 3, 2], [0, 2, 5]], [1, -6, 2], [2, 3, 5]
TEXT = f"N = {N}\nB = {B}\ngamma = {GAMMA}\n"
ASKED = Problem(N, B, GAMMA, maximize=True, fixed={0: 5}, forbidden={1: [2], 2: [5]})
PARTS = {"N": N, "B": B, "gamma": GAMMA, "maximize": True, "fixed": [1, 5], "forbidden": [[2, 2], [3, 5]]}
FIT = {"A": [[1, 2, 0], [0, 1, 1], [3, 0, 1], [1, 1, 1]], "b": [7, 8, 9, 10], "gamma": GAMMA}
PAIR = {"A": [[0, 1, 2], [1, 0, 4], [2, 4, 0]], "D": [[0, 5, 2], [5, 0, 3], [2, 3, 0]], "C": N}


@pytest.mark.parametrize("container", WRITERS)
@pytest.mark.parametrize(
    ("parts", "meant"),
    [(PARTS, ASKED), (FIT, least_squares(**FIT)), (PAIR, assignment(**PAIR))],
    ids=["requests", "fit", "pair"],
)
def test_each_form_in_each_container(container, parts, meant):
    problem = read_bytes(WRITERS[container](parts))
    assert (problem, problem.warnings) == (meant, ())


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        (TEXT + "maximise = TRUE; fixed = [1 5]; forbidden = [2 2; 3 5]", ASKED),
        (TEXT + "maximize: yes\nfixed = [1,5]\nforbidden = [2 2]\nforbidden = [3 5]", ASKED),
        (TEXT + "maximize = false\nfixed = []", Problem(N, B, GAMMA)),
        ("N1,N2,N3,B,gamma,fixed,forbidden\n4,1,0,1,2,5,\n1,3,2,-6,3,,2\n0,2,5,2,5,,5\nmaximize,true", ASKED),
        ("a3,a2,a1,b,gamma,fixed\n0,2,1,7,2,\n1,1,0,8,3,\n1,0,3,9,5,\n1,1,1,10,,", least_squares(**FIT)),
        ("A1,A2,A3,b,gamma\n1,2,0,7,2\n0,1,1,8,3\n3,0,1,9,5\n1,1,1,10,", least_squares(**FIT)),
        (f"n = 3\nflow = {PAIR['A']}\ndistance = {PAIR['D']}", assignment(PAIR["A"], PAIR["D"])),
        (f"A = {PAIR['A']}\nB = {PAIR['D']}\nfixed = [1 3]", assignment(PAIR["A"], PAIR["D"], fixed={0: [0, 0, 1]})),
        ("3\n" + "\n".join(" ".join(map(str, np.ravel(m))) for m in PAIR.values()), assignment(**PAIR)),
    ],
)
def test_ways_of_writing(text, meant):
    problem = read_bytes(text.encode())
    assert (problem, problem.warnings) == (meant, ())


def test_a_constraint_on_an_assignment_is_about_p_whatever_form_it_was_reduced_to():
    rooted = np.outer([3, 1, 2], [3, 1, 2]).tolist()
    for A, D in [(PAIR["A"], rooted), (rooted, PAIR["D"])]:
        result = solve(read_bytes(f"A = {A}\nD = {D}\nfixed = [1 2]\nforbidden = [2 1]".encode()))
        assert (result.permutation, result.fun) == ((2, 3, 1), (A * np.array(D)[np.ix_([1, 2, 0], [1, 2, 0])]).sum())


SQUARE = "A1,A2,A3,b,gamma\n4,1,0,1,2\n1,3,2,-6,3\n0,2,5,2,5"
IN_A_ROW = "N1,N2,gamma1,gamma2\n1,0,3,4\n0,2,,"


@pytest.mark.parametrize(
    ("text", "answer", "meant"),
    [
        (TEXT + "A = [1 2; 3 4]", {"ignore": ["A"]}, Problem(N, B, GAMMA)),
        (f"A = {N}\nb = {B}\ngamma = {GAMMA}", {"form": "quadratic"}, Problem(N, B, GAMMA)),
        (f"A = {N}\nB = {B}\ngamma = {GAMMA}", {"form": "least-squares"}, least_squares(N, B, GAMMA)),
        (f"A = {FIT['A']}\ny = {FIT['b']}\ngamma = {GAMMA}", {"rename": ["y=b"]}, least_squares(**FIT)),
        (SQUARE, {"form": "quadratic"}, Problem(N, B, GAMMA)),
        (SQUARE, {"form": "least-squares"}, least_squares(N, B, GAMMA)),
        ("N1,gamma,fixed\n1,1,1", {"keep": ["fixed"]}, Problem([[1]], [0], [1], fixed={0: 1})),
        (IN_A_ROW, {"vectors": "no"}, Problem([[1, 0], [0, 2]], [0, 0], [3, 4])),
        (IN_A_ROW, {"vectors": "yes"}, Problem([[1, 0], [0, 2]], [0, 0], [[3, 4]], one_vector=True)),
        ("p,q,gamma\n1,0,3\n0,2,4", {"names": "order"}, Problem([[1, 0], [0, 2]], [0, 0], [3, 4])),
    ],
)
def test_a_rival_reading_is_asked_about(text, answer, meant):
    assert answer in question_of(problem_in, text).choices
    assert problem_in(text, **answer) == meant


@pytest.mark.parametrize("write", [writing.problem_csv, writing.problem_json])
@pytest.mark.parametrize("A", [np.array(N), np.arange(7500).reshape(2500, 3) / 8, np.ones((21_000, 3))])
def test_a_saved_fit_opens_again_with_no_question(write, A):
    problem = least_squares(A, A[:, 0] + 1, GAMMA)
    assert problem_in(write(problem)) == problem


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (TEXT + "fixed = [0 2]", "position 0, but the positions are 1 to 3"),
        (TEXT + "fixed = [1.5 2]", "position 1.5"),
        (TEXT + "fixed = {1: 2}", "counting from 1"),
        (TEXT + "fixed = [1 2 3]", "rows of a position"),
        (TEXT + "fixed = [1 2; 1 3]", "fixed to both 2 and 3"),
        (TEXT + "forbidden = [1 4]", "4 is not a value of γ"),
        (TEXT + "maximize = 1\nmaximise = 0", "either true or false"),
        (TEXT + "maximize = x'Nx", "either true or false"),
        (json.dumps(PARTS | {"fixed": {"1": 5}}), "rows of a position"),
        (f"A = {N}\ngamma = {GAMMA}", "rename A to N"),
        (f"A = {N}\nb = {B}\nc = 1\ngamma = {GAMMA}", "rename A to N"),
        (f"A = {N}\nb = {B}", "gamma .* is missing"),
        (f"A = {N}\nD = {N}\nA[0, 0] = 3", "changes A"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(InputError, match=cause):
        read_bytes(text.encode())


@given(problems() | vector_problems(), st.integers(0, 2**32), st.booleans())
def test_all_of_it_is_saved_and_only_then_as_version_2(problem, seed, fit):
    random = np.random.default_rng(seed)
    if fit := fit and problem.n > 1 and problem.gamma.shape[1:] != (1,):
        problem = least_squares(random.normal(size=(8, len(problem.N))), random.normal(size=8), problem.gamma)
    problem = replace(with_requests(problem, random), labels=[f"p{i}" for i in range(problem.n)])
    text, link = writing.problem_json(problem), encode_link(problem, Settings())
    table = read_bytes(writing.problem_csv(problem).encode())
    assert read_bytes(text.encode()) == decode_link(link)[0] == table == problem
    assert json.loads(text)["version"] == int(link[0]) == 1 + (fit or problem.maximize or problem.constrained)
