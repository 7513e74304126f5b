"""The picture of the search says no more than the search has proved."""

from dataclasses import replace

import numpy as np
import pytest

from permqp import Problem, solve
from permqp.models.families import family
from permqp.problem import values_at
from permqp.solver.branch import parameters, search
from permqp.solver.polytope.permutohedron import all_orderings


def below(tree, node, points):
    middle = tree.start[node] + tree.width[node] / 2
    above = np.flatnonzero(
        (tree.start < middle) & (middle < tree.start + tree.width) & (tree.depth <= tree.depth[node])
    )
    assert sorted(tree.depth[above]) == list(range(1, tree.depth[node] + 1))
    return (points[:, tree.position[above]] == tree.value[above]).all(axis=1)


@pytest.mark.parametrize("fixed", [{}, {1: 4.0}])
def test_nothing_better_lies_in_a_part_drawn_as_ruled_out(monkeypatch, fixed):
    monkeypatch.setattr("permqp.solver.searching.TabuSearch.step", lambda *_: 10**18)
    monkeypatch.setattr(parameters, "FIRST_TASK_EFFORT", 500)
    monkeypatch.setattr(search, "_BLINK_SECONDS", 0)
    closed = still_open = 0
    for seed in range(6):
        made = family("scaled", 8, seed)
        problem = Problem(made.N, made.B, [8, 3, 5, 1, 7, 2, 4, 6], fixed=fixed)
        points = all_orderings(problem.gamma)
        values = values_at(problem, points)
        for limit in (5, 12, 30, 60):
            result = solve(problem, method="branch", work_limit=limit)
            tree, better = result.trace.progress[-1].tree, values < result.fun - 1e-9
            better &= (points[:, list(fixed)] == list(fixed.values())).all(axis=1)
            for node in np.flatnonzero(tree.open == 0):
                assert not better[below(tree, node, points)].any()
            closed, still_open = closed + (tree.open == 0).sum() * better.any(), still_open + (tree.open > 0).sum()
            assert (result.status == "optimal") == (not tree.open.any())
    assert min(closed, still_open) > 20


@pytest.mark.long
@pytest.mark.parametrize("workers", [1, 2])
def test_a_long_search_keeps_a_bounded_tree_that_only_fills(workers):
    progress = solve(family("two-sum", 60, 0), time_limit=None, work_limit=6000, workers=workers).trace.progress
    trees = [now.tree for now in progress if now.tree and now.tree.own_shifts == progress[-1].tree.own_shifts]
    shares = [tree.open[tree.depth == 1] @ tree.width[tree.depth == 1] for tree in trees]
    assert max(len(tree.depth) for tree in trees) <= 1500
    assert (np.diff(shares) < 1e-9).all()
    assert 0 < shares[-1] < 1


@pytest.mark.parametrize("change", [{}, {"maximize": True}, {"fixed": {2: 1.0}}, {"gamma": [[1, 5], [2, 0], [4, 4]]}])
def test_the_average_is_that_of_all_orderings(change):
    problem = replace(family("indefinite", 6, 0), **change)
    points = all_orderings(problem.gamma)
    average = values_at(problem, points[points[:, 2] == 1] if problem.fixed else points).mean()
    result = solve(problem, method="enumerate", work_limit=2)
    last = result.trace.progress[-1]
    assert last.average == pytest.approx(average)
    assert last.gap_share == pytest.approx(min(1, result.gap / abs(average - result.bound)))
