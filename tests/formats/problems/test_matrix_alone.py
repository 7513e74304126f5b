"""A matrix as people hold it: whole or as listed entries, with its γ given apart."""

import io
import itertools

import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse

from permqp import InputError, Problem, solve
from tests.formats.asking import problem_in, question_of, readings
from tests.formats.writers import mat, npz, workbook

N = np.array([[8, -10, 3, 0], [1, -2, 0, 4], [3, 0, 8, 1.5], [0, 7, 0, 2]])
EXPECTED = Problem(N, np.zeros(4), [1, 2, 3, 4])


def saved(save, array):
    save(output := io.BytesIO(), array)
    return output.getvalue()


def entries(matrix, first=1, separator=" "):
    places = np.argwhere(matrix).tolist()
    return "".join(f"{i + first}{separator}{j + first}{separator}{matrix[i, j]:g}\n" for i, j in places)


ALONE = {
    "csv": pd.DataFrame(N).to_csv(index=False, header=False),
    "pandas' csv": pd.DataFrame(N).to_csv(),
    "spaces": saved(np.savetxt, N),
    "under its size": b"4\n" + saved(np.savetxt, N),
    "named": f"N = {N.tolist()}",
    "brackets": repr(N),
    "json": pd.DataFrame(N).to_json(),
    "xlsx": workbook(data=N.tolist()),
    "npy": saved(np.save, N),
    "npz": npz(N=N),
    "mat": mat(N=N),
    "sparse npz": saved(scipy.sparse.save_npz, scipy.sparse.csr_array(N)),
    "Matrix Market": saved(scipy.io.mmwrite, scipy.sparse.coo_array(N)),
    "entries": entries(N),
    "entries from 0": entries(N, first=0),
    "entries under n": "4\n" + entries(N),
    "entries under n and their number": "4 11\n" + entries(N),
    "entries under the shape and their number": "4 4 11\n" + entries(N),
    "entries under a comment": "# made up\n4 11\n" + entries(N),
    "entries under headings": "i,j,value\n" + entries(N, separator=","),
}


@pytest.mark.parametrize("way", ALONE)
def test_gamma_completes_a_file_that_has_only_N(way):
    assert problem_in(ALONE[way], gamma="1:4") == EXPECTED
    assert problem_in(ALONE[way], choose=1).gamma.tolist() == [1, 0, 0, 0]
    with pytest.raises(InputError, match=r"gamma .* is missing"):
        problem_in(ALONE[way])


@pytest.mark.parametrize("name", "QACF")
def test_a_lone_matrix_under_another_name_is_offered_as_N(name):
    for data in (f"{name} = {N.tolist()}", npz(**{name: N})):
        assert EXPECTED in readings(problem_in, data, gamma="1:4")


def test_the_names_of_a_lone_matrix_are_its_labels_even_if_they_are_b_and_c():
    text = pd.DataFrame(N, list("abcd"), list("abcd")).to_csv()
    assert problem_in(text, gamma=range(1, 5)) == Problem(N, np.zeros(4), [1, 2, 3, 4], labels="abcd")


@pytest.mark.parametrize("save", [None, scipy.io.mmwrite, scipy.sparse.save_npz])
def test_half_of_the_entries_are_mirrored_or_count_once(save):
    upper = np.triu(N)
    data = saved(save, scipy.sparse.coo_array(upper)) if save else "4 8\n" + entries(upper)
    mirrored, as_given = readings(problem_in, data, gamma="1:4")
    assert problem_in(str(upper), gamma="1:4", half="mirror") == mirrored
    assert (as_given.N.tolist(), mirrored.N.tolist()) == (upper.tolist(), (upper + np.triu(N, 1).T).tolist())


def test_the_most_diverse_three_of_six_as_MDPLIB_lists_them():
    pairs = list(itertools.combinations(range(6), 2))
    distance = dict(zip(pairs, np.random.default_rng(3).integers(1000, 9000, 15) / 1000, strict=True))
    text = "6 3\n" + "".join(f"{i} {j} {d:.3f}\n" for (i, j), d in distance.items())
    sums = (sum(map(distance.get, itertools.combinations(three, 2))) for three in itertools.combinations(range(6), 3))
    assert -solve(-problem_in(text, choose=3, half="zero")).fun == pytest.approx(max(sums))


def test_all_the_entries_are_not_three_matrices_of_QAPLIB():
    text = "4 16\n" + entries(N + 20)
    assert problem_in(text, gamma="1:4").N.tolist() == (N + 20).tolist()
    with pytest.raises(InputError, match=r"lists the entries of N\. But gamma"):
        problem_in(text)


@pytest.mark.parametrize(
    ("text", "answer", "matrix"),
    [
        ("3 2\n1 2 5\n2 1 7\n", {"count_from": "1"}, [[0, 5, 0], [7, 0, 0], [0, 0, 0]]),
        ("3 2\n1 2 5\n2 1 7\n", {"count_from": "0"}, [[0, 0, 0], [0, 0, 5], [0, 7, 0]]),
        ("1 1 5\n3 3 7\n1 1 2\n2 2 1\n", {"repeated": "add"}, [[7, 0, 0], [0, 1, 0], [0, 0, 7]]),
        ("1 1 5\n2 2 7\n3 3 2\n", {"layout": "entries"}, [[5, 0, 0], [0, 7, 0], [0, 0, 2]]),
        ("1 1 5\n2 2 7\n3 3 2\n", {"layout": "matrix"}, [[1, 1, 5], [2, 2, 7], [3, 3, 2]]),
    ],
)
def test_what_a_list_leaves_open_is_asked(text, answer, matrix):
    assert answer in question_of(problem_in, text, gamma="1:3").choices
    assert problem_in(text, gamma="1:3", **answer).N.tolist() == matrix


@pytest.mark.parametrize(
    ("data", "answers", "cause"),
    [
        ("4 12\n" + entries(N), {"choose": 2}, "promises 12 entries, but 11 follow"),
        ("50000 1\n1 50000 5\n", {"choose": 2}, "limit is n = 2000"),
        (saved(scipy.sparse.save_npz, scipy.sparse.eye_array(10**5)), {"choose": 2}, "limit is n = 2000"),
        (ALONE["csv"], {"choose": 5}, "from 0 to 4"),
        (ALONE["csv"], {"choose": 2, "gamma": "1:4"}, "either gamma or choose"),
        (ALONE["csv"], {"gamma": "1:3"}, "gamma has 3 numbers"),
        (ALONE["named"] + "\ngamma = 2:5", {"gamma": "1:4"}, r"“gamma” \(line 2\) would go unused"),
    ],
    ids=range(7),
)
def test_refusals(data, answers, cause):
    with pytest.raises(InputError, match=cause):
        problem_in(data, **answers)


@pytest.mark.parametrize(
    "text",
    [
        "B = [4, 1, -7]\ngamma = 1:3",
        "B,gamma\n4,1\n1,2\n-7,3",
        "B\n4,1,-7\ngamma\n1,2,3",
        '{"B": [4, 1, -7], "γ": [1, 2, 3]}',
    ],
)
def test_B_and_gamma_alone_are_a_problem(text):
    problem = problem_in(text)
    assert problem == Problem(np.zeros((3, 3)), [4, 1, -7], [1, 2, 3])
    assert solve(problem).fun == 4 * 1 + 1 * 2 - 7 * 3


@pytest.mark.parametrize("row", ["P2,,", "P2,tbd,tbd"])
def test_without_N_no_position_is_dropped_for_having_no_numbers(row):
    assert question_of(problem_in, f"name,B,gamma\nP1,1,5\n{row}\nP3,3,8\n").choices[-1] == {"ignore": ["row 3"]}


@pytest.mark.parametrize("first", ["N is [[2, 1], [1, 3]]", "Q: matrix(c(2,1,1,3),2)"])
def test_N_is_not_zero_for_being_written_in_a_way_that_is_not_read(first):
    assert "would go unused" in str(question_of(problem_in, f"{first}\nB: 1 2\ngamma: 1 2"))
