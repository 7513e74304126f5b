import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from permqp import Problem
from permqp.models.families import family
from permqp.solver.prepare.granularity import granularity_of_F
from tests.support import all_values, problems


@given(problems(), st.sampled_from([1, 0.1, 0.25, 1 / 3, 7]), st.sampled_from([1, 0.5, 3]))
def test_values_differ_by_multiples_of_the_step(problem, scale, spacing):
    scaled = Problem(problem.N * scale, problem.B * scale, problem.gamma * spacing)
    step, values = granularity_of_F(scaled, 1e-9), all_values(scaled)
    multiples = (values - values[0]) / step if step else np.zeros(1)
    assert multiples == pytest.approx(multiples.round(), abs=1e-6)


def test_the_step_is_found_for_whole_numbers_only():
    assert granularity_of_F(Problem([[2, 3], [1, 6]], [4, 8], [1, 2]), 1e-9) == 2
    assert granularity_of_F(family("face", 6, 0), 1e-9) == 0
    assert granularity_of_F(Problem(np.zeros((2, 2)), [0.1, 0.3], [1, 2]), 1e-13) == 0.1
    assert granularity_of_F(Problem(np.zeros((2, 2)), [10000.1, 10000.3], [1, 2]), 1e-13) == 0
