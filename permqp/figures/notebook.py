"""The dashboard's figures for use elsewhere: Plotly figures, and the animation as one HTML file."""

import json

import plotly.graph_objects as go
from plotly.offline import get_plotlyjs

from permqp.errors import InputError
from permqp.figures.charts.bounds import bounds_chart
from permqp.figures.charts.gap import gap_chart
from permqp.figures.film import film_of, picture, player_script, player_styles
from permqp.figures.story.timeline import timeline_of
from permqp.figures.style import Spec, as_text
from permqp.notation import number, ordering
from permqp.problem import Problem
from permqp.result import Result

_PAGE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>permqp</title>
<style>
:root {{ color-scheme: light dark; font-family: system-ui, sans-serif; }}
body {{ margin: 16px; }}
{styles}
</style>
<p>{verdict}</p>
<div id="player"></div>
<script>{plotly}</script>
<script>
{script}
createPlayer(window.Plotly, document.getElementById("player")).load({film});
</script>
</html>
"""


def path_figure(problem: Problem, result: Result) -> go.Figure:
    """The run on the permutohedron for n = 3 or 4, and otherwise position by position."""
    return _plotly(picture(timeline_of(problem, _its_own(problem, result))))


def bounds_figure(problem: Problem, result: Result) -> go.Figure:
    """The best value and the proved bound, by level or by time."""
    return _plotly(bounds_chart(timeline_of(problem, _its_own(problem, result))))


def gap_figure(problem: Problem, result: Result) -> go.Figure:
    """The Frank–Wolfe gap, on a log scale."""
    return _plotly(gap_chart(timeline_of(problem, _its_own(problem, result))))


def animation_html(problem: Problem, result: Result, *, symbol: str = "F") -> str:
    """A page that plays the run, with its timeline, and needs no network. ``symbol`` names the function."""
    film = json.dumps(film_of(problem, _its_own(problem, result), symbol), allow_nan=False).replace("<", "\\u003c")
    verdict = f"<b>X = {ordering(result.x)}, {as_text(symbol)} = {number(result.fun)}.</b> {result.message}"
    return _PAGE.format(
        styles=player_styles(), verdict=verdict, plotly=get_plotlyjs(), script=player_script(), film=film
    )


def _its_own(problem: Problem, result: Result) -> Result:
    if result.x.shape != problem.gamma.shape or problem.value(result.x) != result.fun:
        raise InputError("result does not belong to this problem. If you solved -problem, pass that.", "result")
    return result


def _plotly(spec: Spec) -> go.Figure:
    traces = [{key: value for key, value in trace.items() if key != "meta"} for trace in spec["data"]]
    return go.Figure(traces, spec["layout"] | {"template": "plotly_white"})
