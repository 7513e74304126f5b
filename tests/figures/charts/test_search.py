import numpy as np
import pytest

from permqp import Problem, solve
from permqp.figures import bounds_figure
from permqp.figures.charts.bounds import closing_chart
from permqp.figures.charts.tree import tree_chart
from permqp.figures.film import film_of
from permqp.models.examples import EXAMPLES
from permqp.models.families import family
from permqp.problem.trace import Progress, TreeTop
from tests.figures.reading import named


def test_each_box_is_filled_by_the_share_that_is_ruled_out():
    columns = [[1, 1, 2, 2], [0, 0.4, 0.4, 0.7], [0.4, 0.6, 0.3, 0.3], [2, 2, 0, 0], [7, 8, 7, 9], [0, 0.5, 0, 1]]
    chart = tree_chart({0: TreeTop(*map(np.array, columns), own_shifts=False)})
    filled = {"split": [[0, 0, 0.7], [1, 0.4, 0.7]], "nothing better": [[1, 0, 0.4], [2, 0.4, 0.7]]}
    for name, expected in filled.items():
        x, y = (np.array(named(chart, name)[axis], dtype=float).reshape(-1, 6) for axis in "xy")
        assert np.column_stack([y[:, 0], x[:, :2]]) == pytest.approx(np.array(expected), abs=0.002)
    assert named(chart, "names")["text"] == ["all orderings", "x₃=7", "x₃=8", "x₁=7", "x₁=9"]


def test_the_gap_is_a_share_of_the_way_from_the_bound_to_a_random_ordering():
    chart = closing_chart([Progress("branch", 1, 2.0, 1e9 + 2, 1e9, average=1e9 + 200)])
    assert (named(chart, "gap")["text"], named(chart, "gap")["y"]) == (["1%"], [-2])


def test_long_values_get_short_ticks():
    made = family("inside", 8, 0)
    problem = Problem(made.N, made.B, made.gamma, 123456789)
    result = solve(problem, method="ranking")
    axis = bounds_figure(problem, result).layout.yaxis
    assert (axis.title.text, axis.tickvals[axis.ticktext.index("0")]) == ("F − best", result.fun)
    assert max(map(len, axis.ticktext)) <= 4


def test_only_a_ring_is_drawn_as_one():
    example = EXAMPLES["Dartboard"]
    result = solve(example.problem, start=example.start)
    board = film_of(example.problem, result)["panels"]["board"]
    assert list(map(float, named(board, "start")["text"])) == list(example.start)
    assert list(map(float, named(board, "optimum")["text"])) == result.x.tolist()
    graph = family("two-sum", 6, 0)
    assert "board" not in film_of(graph, solve(graph))["panels"]
