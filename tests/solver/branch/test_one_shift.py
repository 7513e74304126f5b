import numpy as np
import pytest

from permqp.models.families import family
from permqp.solver.branch.workspace import kernel_form, new_scratch, new_stack
from permqp.solver.prepare.prepared import prepare


@pytest.mark.long
@pytest.mark.parametrize("k", [2, 3, 9, 30])
def test_eigenvalues_on_a_subset_agree_with_lapack_and_err_on_the_safe_side(k):
    import numba

    from permqp.solver.branch.one_shift.spectrum import compute_spectrum
    from permqp.solver.compiled.references import reference

    form = kernel_form(prepare(family("indefinite", 31, k)))
    stack = new_stack(form)
    scratch = new_scratch(form)
    stack.free[1, :k] = free = np.random.default_rng(k).permutation(31)[:k]
    stack.lambda_min[1], stack.lambda_max[1] = form.lambda_min, form.lambda_max
    numba.njit(lambda form, *rest: compute_spectrum(reference(form), *rest))(form, stack, scratch, 1, k, 0)
    plane = np.linalg.svd(np.ones((1, k)))[2][1:]
    expected = np.linalg.eigvalsh(plane @ form.R[np.ix_(free, free)] @ plane.T)
    assert expected[0] - 1e-6 <= stack.lambda_min[1] <= expected[0] + 1e-15
    assert stack.lambda_max[1] == pytest.approx(expected[-1], abs=1e-2)
