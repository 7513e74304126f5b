import numpy as np
import pytest

from permqp.methods.branch.workspace import allocate, tree_of
from permqp.models.families import family
from permqp.prepare.prepared import prepare


@pytest.mark.parametrize("k", [2, 3, 9, 30])
def test_eigenvalues_on_a_subset_agree_with_lapack_and_err_on_the_safe_side(k):
    import numba

    from permqp.methods.branch.bounds.one_shift.spectrum import compute_spectrum

    tree = tree_of(prepare(family("indefinite", 31, k)))
    stack, scratch = allocate(tree)
    stack.free[1, :k] = free = np.random.default_rng(k).permutation(31)[:k]
    stack.lowest[1], stack.highest[1] = tree.lowest, tree.highest
    numba.njit(lambda *a: compute_spectrum(*a))(tree, stack, scratch, 1, k, 0)
    plane = np.linalg.svd(np.ones((1, k)))[2][1:]
    expected = np.linalg.eigvalsh(plane @ tree.R[np.ix_(free, free)] @ plane.T)
    assert expected[0] - 1e-6 <= stack.lowest[1] <= expected[0] + 1e-15
    assert stack.highest[1] == pytest.approx(expected[-1], abs=1e-2)
