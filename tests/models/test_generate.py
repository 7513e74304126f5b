import numpy as np
import pytest

from permqp import InputError, solve
from permqp.models import generate
from permqp.solver.polytope.faces import plane_basis, whereabouts


@pytest.mark.parametrize("n", [3, 4, 6, 15])
@pytest.mark.parametrize("spacing", ["even", "uneven", "repeated"])
@pytest.mark.parametrize(("where", "words"), [("inside", "inside"), ("face", "on a"), ("vertex", "at a vertex")])
def test_the_relaxed_optimum_falls_where_asked_and_numbers_are_short(n, spacing, where, words):
    for seed in range(5):
        problem = generate(n, seed=seed, where=where, spacing=spacing, condition=[1, 10, 1000][seed % 3])
        assert whereabouts(solve(problem, method="ranking", work_limit=1).trace.relaxation.Y, problem.gamma).startswith(
            words
        )
        assert np.array_equal(problem.N, problem.N.T.round())
        assert np.array_equal(problem.B, problem.B.round(1))
        gaps = set(np.diff(problem.gamma))
        assert {"even": gaps == {1}, "uneven": len(gaps) > 1 and 0 not in gaps, "repeated": 0 in gaps}[spacing]


@pytest.mark.parametrize("condition", [3, 30, 1000])
def test_conditioning(condition):
    plane = plane_basis(8)
    assert np.linalg.cond(plane @ generate(8, condition=condition).N @ plane.T) == pytest.approx(condition, rel=0.3)


def test_uneven_scales_stretch_the_same_matrix_and_keep_the_optimum_where_asked():
    even, uneven = (generate(9, seed=4, where="inside", scales=scales) for scales in ("even", "uneven"))
    factors = np.sqrt(uneven.N.diagonal() / even.N.diagonal())
    assert (factors.min(), factors.max()) == (1, 9)
    assert np.array_equal(uneven.N, even.N * np.outer(factors, factors))
    assert whereabouts(solve(uneven, method="ranking", work_limit=1).trace.relaxation.Y, uneven.gamma).startswith(
        "inside"
    )


def test_the_seed_decides_the_problem():
    assert generate(5, seed=1) == generate(5, seed=1) != generate(5, seed=2)


def test_a_bad_argument_is_named():
    with pytest.raises(InputError, match="where must be"):
        generate(4, where="edge")


@pytest.mark.parametrize("condition", [None, "10", [1, 2], np.array([1, 2]), 0.5])
def test_a_condition_that_is_no_number_in_range_is_named(condition):
    with pytest.raises(InputError, match="condition must be"):
        generate(4, condition=condition)
