import copy
import pickle
from dataclasses import replace

import numpy as np
import pytest

from permqp import InputError, Problem
from permqp.problem import first_allowed
from permqp.problem.constraints import count_allowed
from tests.support import allowed_orderings, orderings


def plain(gamma, **requests):
    return Problem(np.eye(np.size(gamma)), np.zeros(np.size(gamma)), gamma, **requests)


def test_constraints_are_refused_exactly_when_no_ordering_meets_them():
    refused = 0
    for seed in range(400):
        random = np.random.default_rng(seed)
        gamma = random.integers(0, random.choice([3, 9]), n := random.integers(1, 7))
        fixed = {at: random.choice(gamma) for at in range(n) if random.random() < 0.2}
        forbidden = {at: gamma[random.random(n) < 0.3] for at in range(n)}
        X = [
            x
            for x in orderings(gamma)
            if all(x[at] == fixed.get(at, x[at]) and x[at] not in forbidden[at] for at in range(n))
        ]
        if not X:
            refused += 1
            with pytest.raises(InputError):
                plain(gamma, fixed=fixed, forbidden=forbidden)
            continue
        problem = plain(gamma, fixed=fixed, forbidden=forbidden)
        assert count_allowed(problem) == len(X) == len(allowed_orderings(problem))
        assert gamma[first_allowed(problem)].tolist() in np.array(X).tolist()
    assert 100 < refused < 300


def test_derangements_are_counted():
    assert count_allowed(plain(range(10), forbidden={at: at for at in range(10)})) == 1_334_961


@pytest.mark.parametrize(
    ("requests", "cause"),
    [
        ({"fixed": {0: 4, 2: 4}}, "positions 1 and 3 must each take 4, but γ has only 1 such value"),
        ({"fixed": {1: 2}, "forbidden": {1: [2]}}, "Position 2 is fixed to 2, which is forbidden there"),
        ({"forbidden": {3: [1, 2, 3, 4]}}, "every value is forbidden at position 4"),
        ({"forbidden": dict.fromkeys(range(4), 3)}, "no position may take 3"),
        ({"forbidden": dict.fromkeys(range(3), (3, 4))}, r"3 and 4 \(2 values of γ\) may go only to position 4"),
        ({"fixed": {0: 2.0000001}}, "2.0000001 is not a value of γ; the nearest is 2"),
        ({"forbidden": {0: [1, 7]}}, "7 is not a value of γ"),
        ({"fixed": {4: 1}}, "positions are 0 to 3"),
        ({"fixed": {-1: 1}}, "positions are 0 to 3"),
        ({"fixed": {0: [1, 2]}}, "fixed to 2 values"),
        ({"fixed": [[0, 1]]}, "must be a dictionary"),
        ({"maximize": "no"}, "True or False"),
    ],
)
def test_the_clash_is_named(requests, cause):
    with pytest.raises(InputError, match=cause):
        plain([1, 2, 3, 4], **requests)


def test_vectors_are_given_whole():
    problem = plain([[1, 2], [3, 4], [5, 6]], fixed={0: [5, 6]}, forbidden={1: [[1, 2]], 2: [3, 4]})
    assert (problem.fixed, problem.forbidden) == ({0: (5, 6)}, {1: ((1, 2),), 2: ((3, 4),)})
    with pytest.raises(InputError, match="vectors of length 2"):
        replace(problem, fixed={0: 1})


def test_requests_are_part_of_an_immutable_problem():
    problem = plain([1, 2, 3], fixed={0: 3}, forbidden={1: {1}}, maximize=True)
    assert problem == pickle.loads(pickle.dumps(problem)) == copy.deepcopy(problem) == -(-problem)  # noqa: B002
    assert problem not in (replace(problem, maximize=False), replace(problem, fixed={}), replace(problem, forbidden={}))
    with pytest.raises(TypeError):
        problem.fixed[1] = 2


def test_sizes_that_differ_are_refused_with_the_way_to_pad():
    with pytest.raises(InputError, match="leave some positions empty, pad gamma with 2 zeros"):
        Problem(np.eye(4), np.zeros(4), [1, 2])
    with pytest.raises(InputError, match="pad with empty positions: give N rows and columns of zeros"):
        Problem(np.eye(2), np.zeros(2), [1, 2, 3])
