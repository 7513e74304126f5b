import numpy as np
import pytest
from hypothesis import given

from permqp import InputError, Problem, solve
from permqp.problem.arrays import kinds_of
from permqp.solver.polytope.assignments import AssignmentPolytope
from permqp.solver.polytope.permutohedron import Permutohedron
from permqp.solver.prepare.prepared import prepare
from tests.support import brute_force, orderings, vector_problems


@given(vector_problems())
def test_murty_yields_each_vertex_once_in_rising_order(problem):
    polytope, G = AssignmentPolytope(problem.gamma, kinds_of(problem.gamma)), problem.N[0]
    scores, vertices = zip(*((s, polytope.vertex(a)) for s, a in polytope.ranked(G)), strict=True)
    assert sorted(map(tuple, vertices)) == sorted(map(tuple, orderings(problem.gamma)))
    assert list(scores) == [v @ G for v in vertices] == sorted(orderings(problem.gamma) @ G)


@pytest.mark.parametrize(
    ("direction", "bump", "kind"),
    [([0, 1], 0, Permutohedron), ([0.1, -0.3], 0, Permutohedron), ([0.1, -0.3], 1e-9, AssignmentPolytope)],
)
def test_vectors_on_a_line_take_the_scalar_path_and_nearly_so_do_not(direction, bump, kind):
    random = np.random.default_rng(0)
    gamma = [1, 5] + np.outer([3, 1, 4, 1.5, 9], direction) + bump * np.eye(5, 2)
    problem = Problem(random.normal(size=(10, 10)), random.normal(size=10), gamma)
    assert type(prepare(problem).polytope) is kind
    result = solve(problem)
    assert (result.status, result.fun) == ("optimal", pytest.approx(brute_force(problem), rel=1e-13))
    assert pytest.approx(gamma) == result.trace.steps[0].X


def test_a_start_must_be_a_convex_combination_of_orderings():
    problem = Problem(np.eye(6), np.arange(6), [[0, 0], [2, 0], [0, 2]])
    assert solve(problem, start=[[1, 0], [1, 0], [0, 2]]).trace.steps[0].X.ravel() == pytest.approx([1, 0, 1, 0, 0, 2])
    with pytest.raises(InputError, match="start"):
        solve(problem, start=[[2, 2], [0, 0], [0, 0]])
