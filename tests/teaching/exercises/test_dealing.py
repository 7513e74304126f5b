import hashlib

import numpy as np
import pytest

from permqp.teaching.exercises.dealing import KINDS, SIZES, Deal, dealt
from tests.teaching.exercises import by_hand

SEEDS = range(8)


def least_curvature(N):
    plane = np.linalg.svd(np.ones((1, len(N))))[2][1:]
    return np.linalg.eigvalsh(plane @ N @ plane.T)[0]


@pytest.mark.long
@pytest.mark.parametrize("n", SIZES)
@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_is_what_it_says_and_leaves_something_to_find(n, kind):
    workings = [dealt(Deal(n, seed, kind)) for seed in SEEDS]
    assert len({working.problem for working in workings}) == len(SEEDS)
    for working in workings:
        problem = working.problem
        solution = working.solution
        optima = by_hand.optima(problem)
        assert set(solution.optima) == optima
        assert solution.iterates[0].X not in optima
        assert (len(optima) > 1) == (kind == "ties")
        assert (len(set(problem.gamma)) < n) == (kind == "repeated")
        assert (len(set(solution.Y.G)) == 1) == (kind == "inside")
        assert (least_curvature(problem.N) < 0) == (kind == "shift")


@pytest.mark.parametrize("version", [1, 2])
@pytest.mark.parametrize("n", SIZES)
def test_the_numbers_are_fit_for_paper(n, version):
    for seed in SEEDS:
        working = dealt(Deal(n, seed, version=version))
        solution = working.solution
        assert solution.iterates[-1].is_Y
        assert solution.fun == min(by_hand.values(working.problem).values())
        assert abs(working.problem.N).max() <= 5
        assert abs(working.problem.B).max() <= 30
        assert max(entry.denominator for entry in solution.Y.X) <= 4
        assert len(solution.checked) <= 8


def test_stopping_at_the_first_level_is_sometimes_sound_and_sometimes_wrong():
    firsts = [
        (working.solution.levels[0], working.fun) for working in map(dealt, [Deal(3, k, "inside") for k in SEEDS])
    ]
    assert any(level.theta > fun for level, fun in firsts)
    assert any(level.next_bound_suffices for level, _ in firsts)


@pytest.mark.parametrize(
    ("version", "kinds", "seeds", "digest"), [(1, ["plain"], 40, "0401af53be87048a"), (2, KINDS, 6, "0a22aade6c1a6709")]
)
def test_a_seed_keeps_its_problem(version, kinds, seeds, digest):
    """Classes hold these addresses. If this fails, mend the code or deal a new version; never change a digest."""
    workings = [dealt(Deal(n, seed, kind, version)) for n in (3, 4) for kind in kinds for seed in range(seeds)]
    data = [
        (one.problem.N.tolist(), one.problem.B.tolist(), list(map(int, one.solution.iterates[0].X))) for one in workings
    ]
    assert hashlib.sha256(repr(data).encode()).hexdigest().startswith(digest)
