"""The sidebar's lower half: the method, the start and the limits."""

from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
import streamlit as st

from permqp.dashboard.explore import current
from permqp.dashboard.explore.link import RANGES, Settings
from permqp.dashboard.explore.tabs.solved import Solved
from permqp.dashboard.running.jobs import CORES
from permqp.dashboard.widgets.fields import choice_entry, entries, kept, seconds_entry, slot
from permqp.dashboard.widgets.words import plain
from permqp.formats.notations.array_text import read_list
from permqp.problem import Problem
from permqp.problem.arrays import Floats
from permqp.problem.errors import InputError
from permqp.problem.notation import exact
from permqp.solver.polytope.assignments import is_in_hull
from permqp.solver.polytope.permutohedron import Permutohedron
from permqp.solver.solve import METHODS

METHOD_NAMES = {
    "auto": "Automatic",
    "ranking": "Ranking (the paper)",
    "shifted-ranking": "Shifted ranking",
    "branch": "Branch and bound",
    "tabu": "Tabu search",
    "enumerate": "Enumeration",
}
VARIANT_NAMES = {"paper": "The paper's", "away": "Away steps"}
# A dragged start is rounded to this many digits after the first digit of γ's range.
_DRAGGED_DIGITS = 3
# A start this near the polytope, as a share of γ's range, was only rounded. It is moved there without a remark.
_ROUNDING_SHARE = 2e-3


@dataclass(frozen=True, eq=False)
class Chosen:
    """The settings as entered, and as options for `solve`. ``remark`` says why the start is not as typed."""

    settings: Settings
    options: dict[str, Any]
    remark: str


def chosen_settings(problem: Problem | None) -> Chosen:
    """From the entries, since the solve starts before the boxes are drawn."""
    defaults = asdict(Settings())
    settings = Settings(**{name: entries().setdefault(name, default) for name, default in defaults.items()})
    options = asdict(settings) | {"workers": min(settings.workers, CORES), "start": None}
    if problem is None or not settings.start.strip():
        return Chosen(settings, options, remark="")
    try:
        start, remark = _start(problem, settings.start)
    except InputError as error:
        return Chosen(settings, options, remark=f"{error} Starting from γ as given.")
    return Chosen(settings, options | {"start": start.tolist()}, remark)


def settings_entry(chosen: Chosen, solved: Solved | None) -> None:
    """Draw the boxes that `chosen_settings` reads on the next run, folded away."""
    settings = chosen.settings
    with st.expander("Method and limits", key="settings"):
        choice_entry(st.container(), "Method", "method", {method: METHOD_NAMES[method] for method in METHODS})
        left, right = st.columns(2)
        seconds_entry(left, "time_limit", Settings.time_limit)
        enough = "Stop once the answer is proved to be within this much of the optimum, in the units of F."
        right.number_input(
            "Accepted gap", *RANGES["gap"], value=settings.gap, step=1.0, format="%g", help=enough, **kept("gap")
        )
        left, right = st.columns([3, 2])
        choice_entry(left, "Frank–Wolfe", "variant", VARIANT_NAMES)
        right.number_input("Steps", *RANGES["steps"], value=settings.steps, **kept("steps"))
        _start_entry(chosen, solved)
        left, right = st.columns([3, 2])
        left.number_input("Seed of the tabu search", *RANGES["seed"], value=settings.seed, **kept("seed"))
        right.number_input("Threads", *RANGES["workers"], value=settings.workers, **kept("workers"))


def _start_entry(chosen: Chosen, solved: Solved | None) -> None:
    st.text_input("Start X₁", chosen.settings.start, placeholder="γ as given", **kept("start"))
    below = slot()
    if chosen.remark and chosen.options["start"] is None:
        below.warning(plain(chosen.remark))
    elif remark := f"{chosen.remark} {_where_it_started(chosen, solved)}".strip():
        below.caption(plain(remark))


def _where_it_started(chosen: Chosen, solved: Solved | None) -> str:
    """Nothing, if the run started where the box says. Fixed values move a start, and so does searching on."""
    if solved is None or not solved.result.trace.steps:
        return ""
    X = solved.result.trace.steps[0].X
    gamma = solved.problem.gamma
    asked = gamma if chosen.options["start"] is None else np.array(chosen.options["start"])
    if not chosen.remark and np.abs(X - asked).max() <= _ROUNDING_SHARE * np.ptp(gamma):
        return ""
    return f"This run starts from X₁ = {solved.timeline.written_point(X)}."


def start_from_picture(point: list[float]) -> None:
    """Put a clicked vertex in the box for the start; or a dragged point, moved onto the polytope and rounded."""
    problem = current.posed()
    if not isinstance(problem, Problem):
        return
    start = np.array(point, dtype=float)
    if not _is_vertex(problem, start):
        magnitude = int(np.floor(np.log10(np.ptp(problem.gamma))))
        start = _nearest(problem, start).round(_DRAGGED_DIGITS - magnitude)
    entries()["start"] = " ".join(map(exact, start))


def _start(problem: Problem, text: str) -> tuple[Floats, str]:
    """The point to start from, and a remark if that is not the one typed."""
    point = read_list("The start", text, problem.gamma.size).reshape(problem.gamma.shape)
    if point.ndim > 1:
        if not is_in_hull(point, problem.gamma):
            raise InputError("The start is outside the polytope.")
        return point, ""
    if _is_vertex(problem, point):
        return point, ""
    nearest = _nearest(problem, point)
    if np.abs(nearest - point).max() > _ROUNDING_SHARE * np.ptp(problem.gamma):
        return nearest, "That is outside the polytope, so its nearest point is taken."
    return nearest, ""


def _is_vertex(problem: Problem, point: Floats) -> bool:
    return np.array_equal(np.sort(point), np.sort(problem.gamma))


def _nearest(problem: Problem, point: Floats) -> Floats:
    polytope = Permutohedron(problem.gamma)
    # Projecting from far away loses digits; the second pass restores them.
    return polytope.project(polytope.project(point))
