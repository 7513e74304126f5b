"""The view "Slide an entry": the exact path of the optimum as one entry of N or B moves."""

from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np
import streamlit as st

from permqp.dashboard.explore import current
from permqp.dashboard.explore.tabs.solved import Solved
from permqp.dashboard.explore.tabs.tables import html_table
from permqp.dashboard.running import live
from permqp.dashboard.running.jobs import Callback, unrecorded
from permqp.dashboard.widgets.components.player import packed, player
from permqp.dashboard.widgets.fields import entries, field
from permqp.dashboard.widgets.streamlit_internals import Place
from permqp.figures.path import path_film, written_piece
from permqp.figures.style import round_ticks
from permqp.problem import Problem
from permqp.problem.notation import number, subscript
from permqp.problem.result import Status
from permqp.solver.what_if.parametric import ParametricPath, path_for

_MOST_NUMBERS = 50_000  # in the table of pieces


@dataclass(frozen=True)
class _Entry:
    """One entry of N or B, counting from 0. If N has the same number across its diagonal, the two move together."""

    array: str
    places: tuple[tuple[int, ...], ...]

    @property
    def name(self) -> str:
        joint = "," if max(self.places[0]) >= 9 else ""
        names = (self.array + joint.join(subscript(index + 1) for index in place) for place in self.places)
        return " = ".join(names)

    def value_in(self, problem: Problem) -> float:
        return float(getattr(problem, self.array)[self.places[0]])

    def set_in(self, problem: Problem, value: float) -> Problem:
        array = getattr(problem, self.array).copy()
        for place in self.places:
            array[place] = value
        return replace(problem, **{self.array: array}, assignment=None)


def slider_view(solved: Solved, row: Place) -> None:
    """The path is of the problem with this entry at 0, so it is found once however often the slider sets the entry."""
    problem = solved.problem
    entry = _entry_boxes(problem, row)
    base = entry.set_in(problem, 0.0)
    ends = _range_boxes(solved, entry, base, row)
    if not ends[0] < ends[1]:
        st.error("From must be less than To.")
        return
    seconds = solved.options["time_limit"]

    def task(callback: Callback) -> ParametricPath:
        nothing = Problem(np.zeros(problem.N.shape), np.zeros(problem.B.shape), problem.gamma, one_vector=True)
        return path_for(
            base, entry.set_in(nothing, 1.0), np.array(ends), seconds, unrecorded(callback), [solved.result.x]
        )

    job = live.solved("path", (base, entry, ends, seconds), task, size=len(problem.N), doing="Finding the path")
    if job is None or job.outcome is None:
        return
    path = job.outcome
    film = path_film(problem, path, entry.name, float(np.clip(entry.value_in(problem), *ends)))
    player(packed(film), "slider_player", partial(_let_go, entry, base) if solved.has_own_N_and_B else None)
    remarks = []
    if path.status is not Status.OPTIMAL:
        remarks.append(f"This path is not proved ({path.status.replace('_', ' ')}).")
    if not solved.has_own_N_and_B:
        remarks.append("This problem was not given as N and B, so letting go changes nothing in it.")
    st.caption(" ".join(remarks))
    _pieces_table(problem, path, entry)


def _entry_boxes(problem: Problem, row: Place) -> _Entry:
    """The choice is kept as entries, and drawn in to fit a smaller problem."""
    size = len(problem.B)
    array = entries().setdefault("slide_array", "B")
    row.segmented_control("Entry of", ["B", "N"], default=array, required=True, **_tied("slide_array", array))
    indices = []
    for name, label in (("slide_row", "Row"), ("slide_column", "Column"))[: 1 if array == "B" else 2]:
        index = min(entries().get(name, 1), size)
        row.number_input(label, 1, size, index, width=110, **_tied(name, index, size))
        indices.append(index - 1)
    place = tuple(indices)
    is_mirrored = array == "N" and place != place[::-1] and problem.N[place] == problem.N[place[::-1]]
    return _Entry(array, (place, place[::-1]) if is_mirrored else (place,))


def _tied(name: str, value: object, *subject: object) -> dict[str, Any]:
    return field(f"{name} {subject}", value, partial(entries().__setitem__, name))


def _range_boxes(solved: Solved, entry: _Entry, base: Problem, row: Place) -> tuple[float, float]:
    """The range stays while nothing but this entry changes, unless the entry is typed out of it."""
    now = entry.value_in(solved.problem)
    subject, seen, ends = st.session_state.get("slide_range", (None, now, [now, now]))
    if subject != (base, entry) or (now != seen and not ends[0] <= now <= ends[1]):
        ends = _first_range(solved, entry, now)
    st.session_state["slide_range"] = (base, entry), now, ends
    for k, label in enumerate(("From", "To")):
        tied = field(f"slide_{label}", ends[k], partial(ends.__setitem__, k))
        row.number_input(label, value=ends[k], format="%g", step=abs(ends[1] - ends[0]) / 4 or 1.0, width=100, **tied)
    return ends[0], ends[1]


def _first_range(solved: Solved, entry: _Entry, now: float) -> list[float]:
    """Far enough for the entry to outweigh the rest of the gradient, which takes it through most of its pieces."""
    problem = solved.problem
    x = solved.result.x.ravel()
    N = problem.N + problem.N.T
    reach = float(np.ptp(N @ x + problem.B) + np.ptp(N) * np.ptp(x) / 2)
    if entry.array == "N":
        reach /= 2 * float(np.abs(x).mean()) or 1.0
    reach = max(reach, 1e-6 * abs(now)) or 1.0
    ticks = round_ticks(now - reach, now + reach, 20)
    return [float(f"{tick:.12g}") for tick in (ticks[0], ticks[-1])]


def _let_go(entry: _Entry, base: Problem, values: list[float]) -> None:
    problem = current.posed()
    if isinstance(problem, Problem) and problem.N.shape == base.N.shape and entry.set_in(problem, 0.0) == base:
        current.set_data(entry.set_in(problem, float(values[0])))


def _pieces_table(problem: Problem, path: ParametricPath, entry: _Entry) -> None:
    pieces = list(zip(path.x, pairwise(path.breaks), strict=True))[: max(1, _MOST_NUMBERS // problem.gamma.size)]
    html_table(
        [
            {"piece": k, f"{entry.name} from": number(low, 8), "to": number(high, 8), "best": written_piece(problem, x)}
            for k, (x, (low, high)) in enumerate(pieces, 1)
        ]
    )
