"""Generating a random problem."""

from typing import Any

import streamlit as st

from permqp.dashboard.explore import current
from permqp.dashboard.explore.draft import from_problem
from permqp.models.generate import PLACES, SPACINGS, generate
from permqp.problem import MAX_SIZE

_PLACE_NAMES = {"inside": "inside", "face": "on a face", "vertex": "at a vertex"}
_CONDITIONS = (1, 3, 10, 30, 100, 1000)
_ON_CONDITION = "The ratio of N's largest eigenvalue to its smallest: 1 gives round contours, 1000 a narrow valley."
_ON_SCALES = "Some positions weigh far more than others, as when variables are in different units."


def generator_entry() -> None:
    """The generator's settings. A change to any of them opens a new problem."""
    left, right = st.columns(2)
    left.number_input("Size n", 1, MAX_SIZE, value=4, **_control("n"))
    right.number_input("Seed", 0, 10**9, value=0, **_control("seed"))
    left.selectbox(
        "Lowest point Y", PLACES, PLACES.index("face"), format_func=_PLACE_NAMES.__getitem__, **_control("where")
    )
    right.selectbox("Spacing of γ", SPACINGS, **_control("spacing"))
    st.select_slider("Conditioning of N", _CONDITIONS, value=10, help=_ON_CONDITION, **_control("condition"))
    st.checkbox("Uneven scales", help=_ON_SCALES, **_control("scales"))
    st.button("Generate", on_click=_generate, width="stretch", key="generate")


def _control(name: str) -> dict[str, Any]:
    return {"key": f"generate_{name}", "on_change": _generate, "persist_state": "session"}


def _generate() -> None:
    settings = {name: st.session_state[f"generate_{name}"] for name in ("n", "seed", "condition", "where", "spacing")}
    scales = "uneven" if st.session_state["generate_scales"] else "even"
    current.open_draft(from_problem(generate(**settings, scales=scales)), keep_sense=True)
