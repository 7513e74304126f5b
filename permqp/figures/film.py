"""A film: the panels, words and timing that the player shows. Python decides all; the script only shows frame k."""

from collections.abc import Sequence

from permqp.figures.charts.bounds import bounds_chart, closing_chart, progress_chart
from permqp.figures.charts.dots import dots_chart
from permqp.figures.charts.gap import gap_chart
from permqp.figures.charts.positions import values_chart
from permqp.figures.charts.ring import is_ring, ring_chart
from permqp.figures.charts.segment import segment_chart
from permqp.figures.charts.sorting import sorting_chart
from permqp.figures.charts.tree import tree_chart
from permqp.figures.solid.scene import has_scene, scene_of
from permqp.figures.story.captions import captions, progress_caption
from permqp.figures.story.marks import answer_name
from permqp.figures.story.notes import notes, statement
from permqp.figures.story.timeline import Timeline, timeline_of
from permqp.figures.story.vertices import Vertices, excluded_tips, tips, vertices_of
from permqp.figures.style import Spec
from permqp.problem import Problem
from permqp.problem.notation import number, warning_lines
from permqp.problem.result import Result, whole_answer, whole_if_short
from permqp.problem.trace import Progress, TreeTop
from permqp.solver.optima import Optima

_LEAST_WITH_NO_SOLID = 5
_LONGEST_IN_THE_HEADING = 300  # characters of the answer

# By the name of the trace.
LEGEND = {
    "ruled out": "ruled out",
    "path Xₛ": "Frank–Wolfe's path",
    "downhill": "the steepest way, along G",
    "chosen Zₛ": "the vertex Z that the sort gives",
    "lowest Y": "the lowest point, Y",
    "highest Y": "the highest point, Y",
    "checked": "checked",
    "best so far": "best so far",
    "line": "the bound that Y gives",
    "tangent": "the tangent at Y",
    "sweep": "the sweep, upright",
    "floor": "the bound on the unchecked",
    "Θ": "the best value checked, Θ",
    "best": "the best value found",
    "proved bound": "the proved bound",
    "parabola": "the function along the step",
    "F": "the function along the line",
    "optimum": "optimum",
    "best found": "best found",
}


def film_of(problem: Problem, result: Result, symbol: str = "F", optima: Optima | None = None) -> Spec:
    """A finished run, ready for JSON. ``symbol`` names the function, and ``optima`` are the ties that are known."""
    timeline = timeline_of(problem, result, symbol, optima)
    vertices = vertices_of(timeline)
    panels = _panels(timeline, vertices)
    hover_texts = tips(timeline, vertices)
    if "picture" in panels:
        hover_texts += excluded_tips(timeline)
    return {
        "panels": panels,
        "acts": _acts(timeline, panels),
        "tips": hover_texts,
        "captions": captions(timeline),
        "seconds": timeline.seconds(),
        "span": (0, timeline.last),
        "stages": _stages(timeline),
        "statement": statement(timeline),
        "answer": _answer(timeline),
        "whole_answer": whole_answer(result),
        "legend": LEGEND,
    }


def excerpt(film: Spec, names: list[str], first: int, last: int) -> Spec:
    """Some of a film's main panels, from one frame to another."""
    panels = {name: film["panels"][name] for name in names}
    acts = {}
    for frame, act in film["acts"].items():
        acts[frame] = {"main": [name for name in act["main"] if name in names], "side": []}
    return film | {"panels": panels, "acts": acts, "span": (first, last)}


def one_frame(main: dict[str, Spec], caption: str, side: dict[str, Spec] | None = None) -> Spec:
    """A film that stands still, and shows these panels."""
    side = side or {}
    return {
        "panels": main | side,
        "acts": {0: {"main": list(main), "side": list(side)}},
        "captions": [caption],
        "seconds": [0],
        "span": (0, 0),
        "stages": [],
        "legend": LEGEND,
    }


def live_film(progress: Sequence[Progress], symbol: str = "F") -> Spec:
    """A run that is still going: one frame, replaced as it goes."""
    latest = progress[-1]
    closing = {"closing": closing_chart(progress)}
    bounds = {"bounds": progress_chart(progress, symbol)}
    caption = progress_caption(latest, symbol)
    if latest.tree:
        return one_frame({"tree": tree_chart({0: latest.tree})}, caption, closing | bounds)
    return one_frame(closing, caption, bounds)


def _panels(timeline: Timeline, vertices: Vertices) -> dict[str, Spec]:
    """Every panel that this run has the records for."""
    trace = timeline.result.trace
    panels: dict[str, Spec] = {"note": {"notes": notes(timeline)}, "bounds": bounds_chart(timeline)}
    if has_scene(timeline.problem):
        panels["picture"] = scene_of(timeline, vertices)
    if trace.steps:
        panels["sorting"] = sorting_chart(timeline)
        panels["segment"] = segment_chart(timeline)
        panels["gap"] = gap_chart(timeline)
    if trace.relaxation:
        panels["dots"] = dots_chart(timeline, vertices, trace.relaxation)
    if not timeline.is_ranking and len(trace.progress) > 1:
        frames = [timeline.of_check(i) for i in range(len(trace.progress))]
        panels["closing"] = closing_chart(trace.progress, frames)
    if trace.progress[-1].tree:
        panels["tree"] = tree_chart(_trees_by_frame(timeline), timeline.optima.points, answer_name(timeline))
    if is_ring(timeline.problem):
        panels["board"] = ring_chart(timeline)
    elif timeline.problem.gamma.ndim == 1 and timeline.problem.n >= _LEAST_WITH_NO_SOLID:
        panels["values"] = values_chart(timeline)
    return panels


def _trees_by_frame(timeline: Timeline) -> dict[int, TreeTop | None]:
    progress = timeline.result.trace.progress
    trees: dict[int, TreeTop | None] = {timeline.stage_2_start: None}
    for i in timeline.shown_checks:
        trees[timeline.of_check(i)] = progress[i].tree
    trees[timeline.last] = progress[-1].tree
    return trees


def _acts(timeline: Timeline, panels: dict[str, Spec]) -> dict[int, Spec]:
    """Which panels show, from each frame on. With no solid, the bars and the dots take its place."""

    def act(main: list[str], side: list[str]) -> Spec:
        main = [name for name in main if name in panels] or ["note"]
        side = [name for name in side if name in panels and name not in main]
        return {"main": main, "side": side}

    if "picture" in panels:
        lead = "picture"
        beside_the_steps = "sorting"
    else:
        lead = "sorting"
        beside_the_steps = "gap"
    opening = "board" if "board" in panels else lead
    search = "tree" if "tree" in panels else "closing"

    acts = {0: act([opening], ["note"])}
    if timeline.shift:
        acts[1] = act([lead], ["note"])
    acts[timeline.first_step] = act([lead], [beside_the_steps, "segment"])
    acts[timeline.finish] = act([lead], ["sorting", "gap"])
    acts[timeline.stage_2_start] = act(["picture", "dots"], ["note", "bounds"])
    if not timeline.is_ranking:
        first_check = timeline.stage_2_start + 1
        if "tree" in panels and "picture" not in panels:
            acts[first_check] = act(["tree"], ["closing", "bounds"])
        else:
            acts[first_check] = act(["picture", "dots"], [search, "bounds"])
    if "board" in panels:
        acts[timeline.last] = act(["board"], [search, "bounds"])
    elif "values" in panels:
        proving = acts[max(acts)]
        acts[timeline.last] = act(["values", *proving["main"]], proving["side"])
    return acts


def _stages(timeline: Timeline) -> list[Spec]:
    lowest = timeline.sense.pick("lowest", "highest")
    second = "Prove the best vertex" if timeline.is_ranking else "Search"
    return [
        {"name": f"1 · Find the {lowest} point", "first": 0},
        {"name": f"2 · {second}", "first": timeline.stage_2_start},
    ]


def _answer(timeline: Timeline) -> str:
    result = timeline.result
    ordering = whole_if_short(result, _LONGEST_IN_THE_HEADING) or "The ordering is under Save"
    answer = f"{ordering}, {timeline.symbol} = {number(result.fun)}."
    return " ".join([answer, result.message, *warning_lines(result.warnings)])
