"""The sidebar's lower half: the method, the start and the limits."""

from typing import Any

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from permqp.arrays import Floats
from permqp.dashboard import state
from permqp.dashboard.text import plain
from permqp.dashboard.turns import CORES
from permqp.errors import InputError
from permqp.formats.assemble import read_list
from permqp.formats.link import RANGES, Settings
from permqp.notation import exact, ordering
from permqp.polytope.assignments import is_mixture
from permqp.polytope.permutohedron import Permutohedron
from permqp.problem import Problem
from permqp.solver import METHODS

METHOD_NAMES = {
    "auto": "Automatic",
    "ranking": "Ranking (the paper)",
    "shifted-ranking": "Shifted ranking",
    "branch": "Branch and bound",
    "tabu": "Tabu search",
    "enumerate": "Enumeration",
}
VARIANT_NAMES = {"paper": "The paper's", "away": "Away steps"}


def settings_entry(problem: Problem | None) -> tuple[Settings, dict[str, Any]]:
    """The settings as entered, and as options for `solve`. Each setting's name is its widget's key."""
    for name, default in vars(Settings()).items():
        st.session_state.setdefault(name, default)
    left, right = st.columns([3, 2])
    left.selectbox("Method", METHODS, format_func=METHOD_NAMES.__getitem__, key="method", persist_state="session")
    seconds_entry(right, "time_limit", Settings.time_limit)
    left, right = st.columns([3, 2])
    left.selectbox(
        "Frank–Wolfe",
        list(VARIANT_NAMES),
        format_func=VARIANT_NAMES.__getitem__,
        key="variant",
        persist_state="session",
    )
    right.number_input("Steps", *RANGES["steps"], key="steps", persist_state="session")
    text = st.text_input("Start X₁", placeholder="γ as given", key="start", persist_state="session")
    start = _start(problem, text) if problem and text.strip() else None
    st.toggle("Maximise F instead", key="maximise", persist_state="session")
    with st.expander("More options"):
        enough = "Stop once the answer is proved to be within this much of the optimum, in the units of F."
        st.number_input(
            "Accepted gap", *RANGES["gap"], step=1.0, format="%g", key="gap", help=enough, persist_state="session"
        )
        st.number_input("Seed of the tabu search", *RANGES["seed"], key="seed", persist_state="session")
        st.number_input("Threads", *RANGES["workers"], key="workers", persist_state="session")
    settings = Settings(**{name: st.session_state[name] for name in vars(Settings())})
    options = {name: value for name, value in vars(settings).items() if name != "maximise"}
    return settings, options | {
        "workers": min(settings.workers, CORES),
        "start": None if start is None else start.tolist(),
    }


def seconds_entry(where: DeltaGenerator, key: str, default: float) -> float:
    st.session_state.setdefault(key, default)
    least, most = map(float, RANGES["time_limit"])
    return where.number_input("Seconds at most", least, most, step=5.0, format="%g", key=key, persist_state="session")


def start_from_picture(point: list[float]) -> None:
    if problem := state.current().problem:
        nearest = _nearest(problem, np.array(point, dtype=float))
        if sorted(point) == sorted(problem.gamma):
            nearest = np.array(point)
        else:
            nearest = nearest.round(int(3 - np.floor(np.log10(np.ptp(problem.gamma)))))
        st.session_state["start"] = " ".join(map(exact, nearest))


def _start(problem: Problem, text: str) -> Floats | None:
    try:
        point = read_list("The start", text, problem.gamma.size).reshape(problem.gamma.shape)
        if point.ndim > 1:
            if not is_mixture(point, problem.gamma):
                raise InputError("The start is outside the polytope.")
            return point
    except InputError as error:
        st.warning(plain(f"{error} Starting from γ as given."))
        return None
    if np.array_equal(np.sort(point), np.sort(problem.gamma)):
        return point
    nearest = _nearest(problem, point)
    if np.abs(nearest - point).max() > 2e-3 * np.ptp(problem.gamma):
        st.caption(plain(f"That is outside the polytope. Starting from its nearest point, {ordering(nearest, 4)}."))
    return nearest


def _nearest(problem: Problem, point: Floats) -> Floats:
    polytope = Permutohedron(problem.gamma)
    # Projecting from far away loses digits; the second pass restores them.
    return polytope.project(polytope.project(point))
