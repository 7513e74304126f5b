import tracemalloc

import numpy as np
import pytest
from hypothesis import given

from permqp import Problem, solve
from permqp.solver.polytope import permutohedron
from permqp.solver.shortlist import Sample
from tests.support import orderings, problem_of, problems, random_problem, reference


@pytest.mark.parametrize("case", reference("traces"))
def test_reproduces_the_runs_worked_in_exact_arithmetic(case):
    trace = solve(problem_of(case), method="ranking", start=case["start"]).trace
    for step, expected in zip(trace.steps[: len(case["frank_wolfe"])], case["frank_wolfe"], strict=True):
        for name, value in expected.items():
            assert getattr(step, name) == pytest.approx(value, abs=1e-10)
    found = trace.relaxation
    assert [*found.Y, *found.G, found.F] == pytest.approx([*case["Y"], *case["G"], case["F_Y"]], abs=1e-9)
    assert found.curvature == pytest.approx(case["lambda"])
    assert found.case == {"gradient": 1, "distance": 2}[case["ranked_by"]]
    assert trace.closed_by == case["closed_by"]
    for level, expected in zip(trace.levels, case["levels"], strict=True):
        assert sorted(level.vertices.tolist()) == expected["vertices"]
        for name in ("delta", "theta", "bound"):
            assert getattr(level, name) == pytest.approx(expected[name], abs=1e-9)


@given(problems(largest=5))
def test_levels_are_true_and_whole(problem):
    trace = solve(problem, method="ranking").trace
    found, X = trace.relaxation, orderings(problem.gamma)
    scores = X @ found.G if found.case == 1 else ((X - found.Y) ** 2).sum(axis=1)
    scores = np.sort(scores)
    sizes = [len(group) for group in np.split(scores, np.flatnonzero(np.diff(scores) > 1e-7) + 1)]
    assert [level.size for level in trace.levels] == sizes[: len(trace.levels)]
    assert found.phi >= -1e-9


def test_a_singular_n_with_y_inside_ends_by_exhaustion():
    result = solve(Problem(np.outer([1, -3, 2], [1, -3, 2]), [0, 0, 0], [1, 2, 6]), method="ranking")
    assert (result.trace.closed_by, result.work) == ("exhaustion", 6)
    assert "all 6 orderings" in result.message


def test_one_level_of_fourteen_factorial_ends_as_soon_as_it_is_proved():
    result = solve(Problem(np.eye(14), np.zeros(14), np.arange(1, 15)), method="ranking", time_limit=None)
    assert (result.status, result.fun) == ("optimal", 14 * 15 * 29 / 6)
    assert result.work < 1000
    assert [level.complete for level in result.trace.levels] == [False]


def test_limits_act_inside_a_huge_level_and_its_record_stays_small(monkeypatch):
    problem = Problem(np.diag(np.arange(1.0, 15)), np.zeros(14), np.arange(14) - 6.5)
    result = solve(problem, method="ranking", work_limit=20_000)
    (level,) = result.trace.levels
    assert (result.status, level.size, len(level.vertices)) == ("work_limit", 20_000, 24)
    assert solve(problem, method="ranking", time_limit=0.05).status == "time_limit"

    monkeypatch.setattr(permutohedron, "MAX_FRONTIER_BYTES", 2_000_000)
    tracemalloc.start()
    result = solve(problem, method="ranking")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert result.status == "memory_limit"
    assert peak < 2_000_000


def test_away_steps_do_not_zigzag():
    problem = Problem([[6, 1, -2], [1, 3, 1], [-2, 1, 4]], [-10, -17, -25], [1, 2, 3])
    paper, away = (solve(problem, start=[3, 1, 2], variant=v).trace.steps for v in ("paper", "away"))
    assert away[-1].phi > -1e-10
    assert paper[-1].phi < -1e-2
    assert len(away) < 10


def test_frank_wolfe_starts_from_any_point_of_the_polytope():
    assert solve(random_problem(3, 0), start=[1.5, 2.25, 2.25]).trace.steps[0].X.tolist() == [1.5, 2.25, 2.25]


def test_a_sample_keeps_the_start_the_end_and_an_even_middle():
    sample = Sample(20)
    for i in range(1000):
        sample.add(i)
    kept = sample.items()
    assert kept[:11] == tuple(range(11))
    assert kept[-1] == 999
    assert len(kept) <= 20
    assert len(set(np.diff(kept[10:-1]))) == 1
