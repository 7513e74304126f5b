import pytest

from permqp import Problem, solve
from permqp.dashboard.explore.tabs.tables import level_rows
from permqp.figures.story.timeline import timeline_of
from permqp.models.examples import EXAMPLES


@pytest.mark.parametrize("scale", [1e-15, 1, 1e9])
def test_the_level_that_holds_y_has_height_zero_at_any_scale(scale):
    given = EXAMPLES["Optimum past level 1"].problem
    problem = Problem(scale * given.N, scale * given.B, given.gamma)
    timeline = timeline_of(problem, solve(problem, method="ranking"))
    first, *others = (row["δₘ"] for row in level_rows(timeline))
    assert first == "0"
    assert others
    assert "0" not in others
