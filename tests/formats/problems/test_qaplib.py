import itertools

import numpy as np
import pytest

from permqp import InputError, load, solve
from permqp.formats.reading import read_bytes
from tests.formats.asking import question_of
from tests.support import DATA, data_params

RANDOM = np.random.default_rng(0)
A, D = RANDOM.integers(0, 9, (2, 5, 5))
ROOTED = np.outer([3, 0, 1, 2, 5], [3, 0, 1, 2, 5])


def file_of(first, second):
    numbers = [*first.ravel(), *second.ravel()]
    lines = (" ".join(map(str, numbers[start : start + 7])) for start in range(0, len(numbers), 7))
    return "\n".join([f"{len(first)}\n", *lines]).encode()


@pytest.mark.parametrize(
    ("first", "second", "ndim", "inverse"), [(A, D, 2, False), (A, ROOTED, 1, False), (ROOTED, D, 1, True)]
)
def test_fun_is_the_assignment_objective_and_perm_maps_as_documented(first, second, ndim, inverse):
    def cost(p):
        return (first * second[np.ix_(p, p)]).sum()

    problem = read_bytes(file_of(first, second))
    result = solve(problem)
    assert problem.gamma.ndim == ndim
    assert result.fun == min(map(cost, itertools.permutations(range(5))))
    assert result.fun == cost(result.perm.argsort() if inverse else result.perm)
    assert result.fun == cost(np.array(result.permutation) - 1)
    assert f"\np = {result.permutation}\nF = " in str(result)


@pytest.mark.parametrize("error", [-1, 0, 1])
def test_a_stated_optimum_is_checked(error):
    best = min((A * D[np.ix_(p, p)]).sum() for p in itertools.permutations(range(5)))
    problem = read_bytes(file_of(A, D).replace(b"5", f"5 {best + error}".encode(), 1))
    assert [f"states an optimum of {best + error}," in text for text in solve(problem).warnings] == [True] * abs(error)
    assert not solve(-problem).warnings


def test_numbers_in_other_lines_than_QAPLIB_has_are_not_taken_for_it():
    uneven = file_of(A, D).replace(b" ", b"\n", 3)
    assert question_of(read_bytes, uneven).choices == ({"layout": "qaplib"},)
    assert read_bytes(uneven, layout="qaplib") == read_bytes(file_of(A, D))
    # A portfolio of 7: a mean and a deviation for each, then the correlations. That makes 2·7² numbers.
    pairs = [f"{i} {j} 0.5" for i, j in itertools.combinations_with_replacement(range(1, 8), 2)]
    with pytest.raises(InputError, match=r"may mean something else\. Name the parts"):
        read_bytes("\n".join(["7", *["0.01 0.2"] * 7, *pairs]).encode())


def test_the_size_limit_is_named():
    with pytest.raises(InputError, match="limit is n = 44"):
        read_bytes(file_of(*RANDOM.integers(0, 9, (2, 45, 45))))


@pytest.mark.parametrize("path", data_params(lambda: sorted((DATA / "data/qaplib").glob("*.txt"))), ids=str)
def test_small_files_are_proved(path):
    result = solve(load(path), time_limit=None)
    assert (result.status, result.fun, result.warnings) == ("optimal", int(path.read_text().split()[1]), ())


@pytest.mark.parametrize("path", data_params(lambda: sorted((DATA / "data/qaplib").glob("*.sln"))), ids=str)
def test_published_solutions_have_their_published_values(path):
    _, value, *p = map(int, path.read_text().replace(",", " ").split())
    problem, p = load(path.with_suffix(".dat")), np.array(p) - 1
    inverse = path.stem == "kra30a" or problem.assignment.inverse
    assert problem.value(problem.gamma[p.argsort() if inverse else p]) == value
    if problem.n <= 20:
        result = solve(problem, method="tabu", time_limit=None, callback=lambda progress: progress.fun < value + 0.5)
        assert result.lower_bound <= result.fun == value


def test_a_file_that_ends_early_says_where():
    with pytest.raises(InputError, match=r"needs 18 numbers.*ends before row 3, column 1 of the second matrix"):
        read_bytes(b"3\n\n0 1 2\n1 0 3\n2 3 0\n\n0 5 1\n5 0 2\n")
