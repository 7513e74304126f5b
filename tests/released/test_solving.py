"""The options of `solve`, and what it gives back."""

import dataclasses
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import permqp
from tests.released.known import DIGITS, PAIR, least


def test_the_fields_of_a_result():
    result = permqp.solve(problem=PAIR)
    assert isinstance(result, permqp.Result)
    assert (result.x.tolist(), result.perm.tolist()) == ([7, 5], [1, 0])
    assert (result.fun, result.lower_bound, result.gap, result.method) == (249, 249, 0, "ranking")
    assert result.status is permqp.Status.OPTIMAL
    assert result.message in str(result)
    assert (result.notes, result.work >= 1, result.elapsed > 0, 0 <= result.tolerance < 1e-9) == ((), True, True, True)
    names = ["optimal", "time_limit", "work_limit", "gap_limit", "memory_limit", "precision_limit", "stopped"]
    assert [permqp.Status[name.upper()] for name in names] == names


def test_the_fields_that_a_plain_result_leaves_empty():
    result = permqp.solve(PAIR)
    assert (result.residual, result.permutation, result.warnings) == (None, None, ())
    assert result.upper_bound == 249
    (only,) = result.alternatives
    assert (only.x.tolist(), only.perm.tolist(), only.fun, only.permutation) == ([7, 5], [1, 0], 249, None)
    assert "-269" in str(permqp.solve(-PAIR))  # with the ASCII minus


def test_the_labels_of_a_result():
    assert permqp.solve(dataclasses.replace(PAIR, labels="ab")).labels == ("a", "b")


def test_the_fields_of_a_trace():
    trace = permqp.solve(PAIR).trace
    step, found, level, progress = trace.steps[0], trace.relaxation, trace.levels[0], trace.progress[-1]
    # At (5, 7), G = 2NX + B = (35, 51), and F falls all the way to (7, 5), where G = (39, 43).
    assert np.hstack([step.X, step.F, step.G, step.Z, step.phi, step.alpha]) == pytest.approx(
        [5, 7, 269, 35, 51, 7, 5, -32, 0]
    )
    assert np.hstack([found.Y, found.F, found.G, found.phi, found.shift, found.curvature]) == pytest.approx(
        [7, 5, 249, 39, 43, 0, 0, 1.5]
    )
    assert (level.delta, level.theta, level.bound, *level.values) == pytest.approx((0, 249, 249, 249))
    assert (level.m, level.size, level.checked, level.complete, level.vertices.tolist()) == (1, 1, 1, True, [[7, 5]])
    assert (step.away, found.case, progress.fun, trace.closed_by) == (None, 1, 249, "bound")


def test_the_trace_of_a_maximum_is_that_of_the_users_function():
    # This is test_the_fields_of_a_trace, turned over.
    trace = permqp.solve(dataclasses.replace(-PAIR, maximize=True)).trace
    step = trace.steps[0]
    assert np.hstack([step.F, step.G, step.phi]) == pytest.approx([-269, -35, -51, 32])
    assert (trace.relaxation.F, trace.relaxation.curvature) == pytest.approx((-249, -1.5))
    assert (trace.levels[0].theta, trace.progress[-1].fun) == pytest.approx((-249, -249))


@pytest.mark.parametrize("method", ["auto", "ranking", "shifted-ranking", "enumerate", "branch", "tabu"])
@pytest.mark.parametrize("variant", ["paper", "away"])
def test_every_method_with_every_option(method, variant):
    problem, heard = permqp.models.generate(5, where="inside"), []
    options = {"time_limit": None, "work_limit": None, "gap": 0.0, "seed": 3, "workers": 2, "executor": None}
    result = permqp.solve(
        problem, method=method, start=problem.gamma[::-1], steps=3, variant=variant, callback=heard.append, **options
    )
    assert result.lower_bound <= result.fun == least(problem)
    assert result.status == "optimal" or method == "tabu"
    assert len(result.trace.steps) <= 3
    assert np.allclose(result.trace.steps[0].X, problem.gamma[::-1])
    progress = heard[0]
    assert isinstance(progress, permqp.Progress)
    assert isinstance(progress.phase, str)
    assert min(progress.work, progress.elapsed) >= 0
    assert progress.gap == progress.fun - progress.lower_bound


@pytest.mark.parametrize(
    ("option", "status"),
    [
        ({"time_limit": 0}, "time_limit"),
        ({"work_limit": 1}, "work_limit"),
        ({"gap": 1e9}, "gap_limit"),
        ({"callback": lambda progress: True}, "stopped"),
    ],
)
def test_each_limit_is_named(option, status):
    problem = permqp.models.generate(6, where="inside")
    result = permqp.solve(problem, method="enumerate", **option)
    assert result.status == status
    assert result.lower_bound <= least(problem) <= result.fun


def test_an_executor_is_used_and_left_open():
    problem = permqp.models.generate(12, where="inside")
    with ThreadPoolExecutor(2) as executor:
        result = permqp.solve(problem, method="branch", executor=executor, workers=2)
        assert executor.submit(abs, -1).result() == 1
    assert (result.status, result.fun) == ("optimal", permqp.solve(problem).fun)


def test_a_search_resumes():
    problem = permqp.Problem([[2, 1, 0], [1, 3, 1], [0, 1, 1]], [1, -1, 0], [5, 7, 9])
    earlier = permqp.solve(problem, work_limit=0)
    assert (earlier.status, permqp.solve(problem, resume=earlier).status) == ("work_limit", "optimal")


def test_the_fields_of_a_progress():
    heard = []
    result = permqp.solve(dataclasses.replace(DIGITS, fixed={0: 1}), callback=heard.append)
    for progress in (*heard, *result.trace.progress):
        assert isinstance(progress, permqp.Progress)
        assert isinstance(progress.phase, str)
        assert min(progress.work, progress.elapsed) >= 0
        assert progress.lower_bound - 1e-9 <= 231 <= progress.upper_bound
        assert progress.fun == progress.upper_bound
        assert progress.gap == progress.upper_bound - progress.lower_bound
        assert 0 <= progress.gap_share <= 1
        assert progress.tree is None
        assert hasattr(progress, "x")
    assert result.trace.progress[-1].average == pytest.approx((231 + 321) / 2)


def test_the_view_of_a_search():
    last = permqp.solve(permqp.models.generate(40, where="inside"), method="branch", work_limit=3).trace.progress[-1]
    assert isinstance(tree := last.tree, permqp.TreeTop)
    assert len({len(part) for part in (tree.depth, tree.start, tree.width, tree.position, tree.value, tree.open)}) == 1
    assert tree.own_shifts is False
    assert last.gap_share == pytest.approx(last.gap / (last.average - last.lower_bound))


def test_the_arrays_of_a_tree():
    problem = permqp.models.generate(40, where="inside")
    tree = permqp.solve(problem, method="branch", work_limit=3).trace.progress[-1].tree
    assert tree.depth.min() == 1
    assert tree.start.min() >= 0
    assert (tree.start + tree.width).max() <= 1 + 1e-9
    assert set(tree.position.tolist()) <= set(range(40))
    assert set(tree.value.tolist()) <= set(problem.gamma.tolist())
    assert 0 <= tree.open.min() <= tree.open.max() <= 1
