"""The page that walks through the method, a step at a time."""

from collections.abc import Callable

import streamlit as st

from permqp.dashboard.lesson import beyond, landscape, proof
from permqp.dashboard.lesson.slide import Picture
from permqp.dashboard.lesson.your_turn import open_address, your_turn
from permqp.dashboard.widgets.components.player import packed, player
from permqp.dashboard.widgets.fields import entries, kept, slot
from permqp.dashboard.widgets.markdown import plain
from permqp.errors import InputError

STEPS: dict[str, Callable[[], Picture]] = {
    "Too many orders": landscape.too_many,
    "Orders as points": landscape.points,
    "The bowl": landscape.the_bowl,
    "Sorting": landscape.sorting,
    "Frank–Wolfe": landscape.frank_wolfe,
    "Rounding fails": landscape.rounding,
    "The tangent": proof.tangent,
    "The proof": proof.on_the_hexagon,
    "The solid": proof.on_the_solid,
    "Case 2°": proof.level_ground,
    "The shift": beyond.the_shift,
    "Branching": beyond.branching,
    "Your turn": your_turn,
}
_NAMES = list(STEPS)
_RENAMED = {"Larger n": "The shift"}  # as a reload record may have it
_HINTS = {True: "Drag, or use Shift and the arrows", False: ""}


def show() -> None:
    with slot():
        _arrive()
    name = entries().get("step", _NAMES[0])
    name = entries()["step"] = _RENAMED.get(name, name)
    index = _NAMES.index(name)
    with st.container(horizontal=True, key="steps", gap="xsmall"):
        st.button("Back", on_click=_go, args=(index - 1,), disabled=index == 0)
        st.selectbox(
            "Step",
            _NAMES,
            index,
            lambda name: f"{_NAMES.index(name) + 1} of {len(_NAMES)} · {name}",
            label_visibility="collapsed",
            **kept("step"),
        )
        st.button("Next", on_click=_go, args=(index + 1,), disabled=name == _NAMES[-1], type="primary")
    left, right = st.columns([5, 3], gap="medium")
    with right, st.container(key="slide"):
        st.subheader(name, anchor=False)
        picture = STEPS[name]()
    with left:
        manner = {"brief": True, "follows": picture.dragged, "hint": _HINTS[picture.dragged]}
        player(packed(picture.film | manner), key=f"lesson_{index}", on_start=picture.on_point)
    if name != _NAMES[-1] and st.query_params:
        st.query_params.clear()


def _arrive() -> None:
    """The address is read once: later it may lag behind a change."""
    try:
        if "step" not in entries() and open_address():
            entries()["step"] = _NAMES[-1]
    except InputError as error:
        st.error(plain(f"{error} The lesson opens at its start instead."))


def _go(index: int) -> None:
    entries()["step"] = _NAMES[min(max(index, 0), len(_NAMES) - 1)]
