"""The dashboard's figures for use elsewhere: Plotly figures, and the animation as one HTML file."""

import plotly.graph_objects as go

from permqp.figures.charts.bounds import bounds_chart
from permqp.figures.charts.gap import gap_chart
from permqp.figures.charts.positions import positions_figure
from permqp.figures.film import film_of
from permqp.figures.motion import still
from permqp.figures.player import in_script, player_script, player_styles, plotly_script
from permqp.figures.solid.scene import has_scene, scene_of
from permqp.figures.solid.turning import turning_figure
from permqp.figures.story.timeline import timeline_of
from permqp.figures.story.vertices import tips, vertices_of
from permqp.figures.style import Spec
from permqp.problem import Problem
from permqp.problem.constraints import broken_by
from permqp.problem.errors import InputError
from permqp.problem.html import page_html
from permqp.problem.result import Result

_STYLES = """:root { color-scheme: light dark; font-family: system-ui, sans-serif; }
body { margin: 12px 16px 0; }
"""
_BODY = """<div id="player"></div>
<script>{plotly}</script>
<script>
{script}
createPlayer(window.Plotly, document.getElementById("player"), {{ alone: true }}).load({film});
</script>"""


def path_figure(problem: Problem, result: Result) -> go.Figure:
    """The run on the permutohedron for n = 3 or 4, and otherwise position by position."""
    _check_belongs(problem, result)
    timeline = timeline_of(problem, result)
    if not has_scene(problem):
        return _plotly(positions_figure(timeline))
    vertices = vertices_of(timeline)
    return _plotly(turning_figure(scene_of(timeline, vertices), tips(timeline, vertices)))


def bounds_figure(problem: Problem, result: Result) -> go.Figure:
    """The best value and the proved bound, by level or by time."""
    _check_belongs(problem, result)
    return _plotly(bounds_chart(timeline_of(problem, result)))


def gap_figure(problem: Problem, result: Result) -> go.Figure:
    """The Frank–Wolfe gap, on a log scale."""
    _check_belongs(problem, result)
    return _plotly(gap_chart(timeline_of(problem, result)))


def animation_html(problem: Problem, result: Result, *, symbol: str = "F") -> str:
    """A page that plays the run, with its timeline, and needs no network. ``symbol`` names the function."""
    _check_belongs(problem, result)
    film = in_script(film_of(problem, result, symbol))
    body = _BODY.format(plotly=plotly_script(), script=player_script(), film=film)
    return page_html("permqp", _STYLES + player_styles(), body)


def _check_belongs(problem: Problem, result: Result) -> None:
    belongs = (
        result.sense is problem.sense
        and result.x.shape == problem.gamma.shape
        and problem.value(result.x) == result.fun
        and not broken_by(problem, result.x)
    )
    if not belongs:
        raise InputError("result does not belong to this problem. If you solved -problem, pass that.", "result")


def _plotly(spec: Spec) -> go.Figure:
    traces = [still(trace) for trace in spec["data"]]
    return go.Figure(traces, spec["layout"] | {"template": "plotly_white"})
