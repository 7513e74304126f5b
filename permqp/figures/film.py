"""A film: the figures, captions and stages that the player shows. Python decides all; the script only shows frame k."""

import re
from collections.abc import Callable, Sequence
from functools import cache
from importlib.resources import files

from permqp.figures.charts.bounds import bounds_chart, progress_chart
from permqp.figures.charts.gap import gap_chart
from permqp.figures.charts.positions import coordinates_picture
from permqp.figures.motion import appears_within
from permqp.figures.solid.scene import has_exact_picture, polytope_picture
from permqp.figures.story.captions import captions, progress_caption
from permqp.figures.story.timeline import Timeline, timeline_of
from permqp.figures.style import Spec
from permqp.problem import Problem
from permqp.result import Progress, Result

_SCRIPTS = ("frames.js", "panel.js", "pointer.js", "controls.js", "player.js")


def film_of(problem: Problem, result: Result, symbol: str = "F") -> Spec:
    timeline = timeline_of(problem, result, symbol)
    exact = has_exact_picture(problem)
    return {
        "panels": {
            "picture": picture(timeline),
            "bounds": bounds_chart(timeline),
            "gap": gap_chart(timeline),
        },
        "flat": polytope_picture(timeline, flat=True) if exact and problem.n == 4 else None,
        "hint": {3: "Drag X₁ to start elsewhere", 4: "Drag to turn · click a vertex to start there"}[problem.n]
        if exact
        else "",
        "captions": captions(timeline),
        "span": (0, timeline.last),
        "stages": [
            {"name": "1 · Find the lowest point", "first": 0, "last": timeline.finish},
            {
                "name": "2 · " + ("Rank the vertices" if timeline.ranks else "Search"),
                "first": timeline.finish + 1,
                "last": timeline.last,
            },
        ],
    }


def excerpt(problem: Problem, result: Result, panels: list[str], span: Callable[[Timeline], tuple[int, int]]) -> Spec:
    """Some of a film's panels, from one frame to another."""
    film, frames = film_of(problem, result), span(timeline_of(problem, result))

    def cut(figure: Spec) -> Spec:
        return figure | {"data": [trace for trace in figure["data"] if appears_within(trace, *frames)]}

    kept = {name: cut(film["panels"][name]) for name in panels}
    return film | {"panels": kept, "flat": film["flat"] and cut(film["flat"]), "span": frames}


def picture(timeline: Timeline) -> Spec:
    return polytope_picture(timeline) if has_exact_picture(timeline.problem) else coordinates_picture(timeline)


def live_film(progress: Sequence[Progress], symbol: str = "F") -> Spec:
    """The bounds of a run that is still going: one frame, replaced as it goes."""
    caption = progress_caption(progress[-1], symbol) if progress else "Setting up…"
    return {"panels": {"bounds": progress_chart(progress, symbol)}, "captions": [caption], "span": (0, 0), "stages": []}


@cache
def player_script() -> str:
    """The player's modules as one script, which defines ``createPlayer``."""
    return joined_modules([files(__package__).joinpath("player", name).read_text("utf-8") for name in _SCRIPTS])


@cache
def player_styles() -> str:
    return files(__package__).joinpath("player", "player.css").read_text("utf-8")


def joined_modules(sources: list[str]) -> str:
    """Join modules that import only from each other, which spares a build step."""
    return re.sub(r"^import [^;]*;\n|^export (?!default)", "", "\n".join(sources), flags=re.MULTILINE)
