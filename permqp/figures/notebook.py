"""The dashboard's figures for use elsewhere: Plotly figures, and the animation as one HTML file."""

import json

import plotly.graph_objects as go

from permqp.errors import InputError
from permqp.figures.charts.bounds import bounds_chart
from permqp.figures.charts.gap import gap_chart
from permqp.figures.charts.positions import positions_figure
from permqp.figures.film import film_of
from permqp.figures.motion import still
from permqp.figures.player import player_script, player_styles, plotly_script
from permqp.figures.solid.scene import has_scene, scene_of
from permqp.figures.solid.turning import turning_figure
from permqp.figures.story.timeline import timeline_of
from permqp.figures.story.vertices import tips, vertices_of
from permqp.figures.style import Spec
from permqp.problem import Problem
from permqp.problem.constraints import broken_by
from permqp.result import Result

_PAGE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>permqp</title>
<style>
:root {{ color-scheme: light dark; font-family: system-ui, sans-serif; }}
body {{ margin: 12px 16px 0; }}
{styles}
</style>
<div id="player"></div>
<script>{plotly}</script>
<script>
{script}
createPlayer(window.Plotly, document.getElementById("player"), {{ alone: true }}).load({film});
</script>
</html>
"""


def path_figure(problem: Problem, result: Result) -> go.Figure:
    """The run on the permutohedron for n = 3 or 4, and otherwise position by position."""
    timeline = timeline_of(problem, _its_own(problem, result))
    if not has_scene(problem):
        return _plotly(positions_figure(timeline))
    vertices = vertices_of(timeline)
    return _plotly(turning_figure(scene_of(timeline, vertices), tips(timeline, vertices)))


def bounds_figure(problem: Problem, result: Result) -> go.Figure:
    """The best value and the proved bound, by level or by time."""
    return _plotly(bounds_chart(timeline_of(problem, _its_own(problem, result))))


def gap_figure(problem: Problem, result: Result) -> go.Figure:
    """The Frank–Wolfe gap, on a log scale."""
    return _plotly(gap_chart(timeline_of(problem, _its_own(problem, result))))


def animation_html(problem: Problem, result: Result, *, symbol: str = "F") -> str:
    """A page that plays the run, with its timeline, and needs no network. ``symbol`` names the function."""
    film = json.dumps(film_of(problem, _its_own(problem, result), symbol), allow_nan=False).replace("<", "\\u003c")
    return _PAGE.format(styles=player_styles(), plotly=plotly_script(), script=player_script(), film=film)


def _its_own(problem: Problem, result: Result) -> Result:
    if result.x.shape != problem.gamma.shape or not _has_value(problem, result):
        raise InputError("result does not belong to this problem. If you solved -problem, pass that.", "result")
    return result


def _has_value(problem: Problem, result: Result) -> bool:
    first = result.trace.progress[0]
    on_its_side = problem.sign * (first.fun - first.bound) >= 0
    return problem.value(result.x) == result.fun and on_its_side and not broken_by(problem, result.x)


def _plotly(spec: Spec) -> go.Figure:
    return go.Figure(list(map(still, spec["data"])), spec["layout"] | {"template": "plotly_white"})
