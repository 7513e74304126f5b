"""The tab "What if": the cost of every placement, a slider for one entry, and the map of all B."""

from functools import partial

import numpy as np
import streamlit as st

from permqp.dashboard.explore import current, view
from permqp.dashboard.explore.tabs.placements import placements_view
from permqp.dashboard.explore.tabs.slider import slider_view
from permqp.dashboard.explore.tabs.solved import Solved
from permqp.dashboard.widgets.components.player import packed, player
from permqp.dashboard.widgets.fields import entries, field, kept
from permqp.dashboard.widgets.streamlit_internals import Place
from permqp.problem import Problem
from permqp.teaching.pictures.problem_map import Layer, has_map, map_film, with_centre

_VIEWS = {"placements": "Each placement", "slider": view.title_of("slider"), "map": view.title_of("map")}
_LAYERS: dict[Layer, str] = {"winner": "Who wins", "proof": "Length of the proof", "rounding": "Where rounding fails"}
_NO_MAP = "The map is drawn for three numbers, not all equal and none fixed. Set n to 3, or choose the example Zigzag."


def what_if_tab(solved: Solved) -> None:
    """One view at a time. Its own controls stand in the same row as the choice of view."""
    chosen = next((name for name in ("slider", "map") if view.is_open(name)), "placements")
    row = st.container(horizontal=True, vertical_alignment="bottom", key="what_if")
    row.segmented_control(
        "View",
        list(_VIEWS),
        default=chosen,
        format_func=_VIEWS.__getitem__,
        required=True,
        label_visibility="collapsed",
        **field("what_if", chosen, _choose),
    )
    if chosen == "placements":
        placements_view(solved)
    elif chosen == "slider":
        slider_view(solved, row)
    else:
        _map_view(solved, row)


def _choose(name: str) -> None:
    for other in ("slider", "map"):
        view.set_open(other, is_open=other == name)


def _map_view(solved: Solved, row: Place) -> None:
    problem = solved.problem
    if not has_map(problem):
        st.info(_NO_MAP)
        return
    layer = entries().setdefault("map_layer", "winner")
    row.segmented_control(
        "Shading",
        list(_LAYERS),
        default=layer,
        format_func=_LAYERS.__getitem__,
        required=True,
        label_visibility="collapsed",
        **kept("map_layer"),
    )
    film = solved.once(f"map {layer}", lambda: packed(map_film(problem, layer)))
    player(film, "map_player", partial(_set_centre, problem) if solved.has_own_N_and_B else None)
    if not solved.has_own_N_and_B:
        st.caption("This problem was not given as N and B, so letting go changes nothing in it.")


def _set_centre(problem: Problem, point: list[float]) -> None:
    if current.posed() == problem:  # and not one that has come since
        current.set_data(with_centre(problem, np.array(point)))
