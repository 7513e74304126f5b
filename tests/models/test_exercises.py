import pytest

from permqp import solve
from permqp.models.exercises import SIZES, deal, worked
from tests.support import all_values


@pytest.mark.parametrize("n", SIZES)
def test_the_working_agrees_with_brute_force_and_with_the_solver(n):
    for seed in range(40):
        exercise = deal(n, seed)
        work, problem = worked(exercise), exercise.problem
        trace = solve(problem, method="ranking", start=list(map(float, exercise.start)), steps=1).trace
        assert min(work.checked.values()) == all_values(problem).min()
        assert trace.steps[0].Z.tolist() == list(work.Z)
        assert pytest.approx(list(map(float, work.Y))) == trace.relaxation.Y
        assert [level.size for level in trace.levels] == [len(level.values) for level in work.levels]
        assert [level.bound for level in trace.levels] == pytest.approx([float(level.bound) for level in work.levels])


@pytest.mark.parametrize("n", SIZES)
def test_seeds_give_different_problems_with_friendly_numbers(n):
    dealt = [deal(n, seed) for seed in range(20)]
    assert len(set(dealt)) == 20
    for exercise in dealt:
        assert abs(exercise.problem.N).max() <= 4
        assert abs(exercise.problem.B).max() <= 20
        assert {x.denominator for x in worked(exercise).Y} in ({1, 2}, {1, 3}, {1, 4})
        assert 2 < len(worked(exercise).checked) <= 6
