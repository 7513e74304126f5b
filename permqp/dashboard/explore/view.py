"""What an address says beside the problem: the open tab, the number of runners-up, and a frame as it was seen."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any
from urllib.parse import urlencode

import streamlit as st

from permqp.dashboard.widgets.fields import entries
from permqp.dashboard.widgets.words import plain
from permqp.problem.notation import quoted
from permqp.solver.solve import MAX_BEST

# Addresses hold the names, so a tab may change its title but not its name.
TABS = {
    "steps": "Steps",
    "levels": "Levels",
    "working": "Working",
    "answer": "Answer",
    "runners-up": "Runners-up",
    "check": "Check my answer",
    "diagnosis": "Diagnosis",
    "compare": "Compare methods",
    "certificate": "Certificate",
    "share": "Save and share",
}
RUNNERS_UP = 10
_DEFAULTS = {"tab": "steps", "best": RUNNERS_UP}
_LAST_FRAME = 9999


def _one_of(allowed: Any, text: str) -> Any:
    return {str(value): value for value in allowed}[text]


def _turn(text: str) -> list[float]:
    """A quaternion, brought back to the length 1."""
    parts = list(map(float, text.split(",")))
    length = math.hypot(*parts)
    if len(parts) != 4 or not 0 < length < math.inf:
        raise ValueError(text)
    return [part / length for part in parts]


# Each name in the address, with the player's name for it.
_VIEWER = {"turn": "turn", "proof_turn": "proofTurn", "zoom": "zoomed", "values": "values"}
_READERS: dict[str, Callable[[str], Any]] = {
    "tab": partial(_one_of, TABS),
    "best": partial(_one_of, range(1, MAX_BEST + 1)),
    "frame": partial(_one_of, range(_LAST_FRAME + 1)),
    "turn": _turn,
    "proof_turn": _turn,
    "zoom": partial(_one_of, (0, 1)),
    "values": partial(_one_of, (0, 1)),
}


def take_from_address() -> None:
    """What cannot be read is left out, with a word."""
    given = {}
    for name, text in st.query_params.items():
        try:
            if name in _READERS:
                given[name] = _READERS[name](text)
        except (KeyError, ValueError):
            st.toast(plain(f"In the address, {name} is {quoted(text)}, which cannot be used."), duration="long")
    entries().update({name: given[name] for name in _DEFAULTS if name in given})
    if "frame" in given:
        viewer = {theirs: given.get(name) for name, theirs in _VIEWER.items()}
        st.session_state["linked_frame"] = {"frame": given["frame"], "viewer": viewer}


def linked_frame(link: str | None) -> dict[str, Any] | None:
    """The frame that the address named, while the problem and its settings are still those of the arrival."""
    frame: dict[str, Any] | None = st.session_state.get("linked_frame")
    if frame is not None and st.session_state.setdefault("link_of_frame", link) != link:
        del st.session_state["linked_frame"]
        for name in ("frame", *_VIEWER):
            st.query_params.pop(name, None)
        return None
    return frame


def tabs() -> dict[str, Any]:
    """Draw the tabs, and give each by its name. The open one is an entry, so it outlasts a solve and a reload."""
    if "tab" not in st.session_state:
        st.session_state["tab"] = TABS[entries().get("tab", _DEFAULTS["tab"])]
    drawn = dict(zip(TABS, st.tabs(list(TABS.values()), key="tab", on_change="rerun"), strict=True))
    opened = next(name for name, tab in drawn.items() if tab.open)
    entries()["tab"] = opened
    if opened != "share":
        st.session_state["tab_to_share"] = opened
    return drawn


def tab_to_share() -> str:
    """The one that was open before the visitor came for the link."""
    return str(st.session_state.get("tab_to_share", _DEFAULTS["tab"]))


def shared(link: str) -> str:
    """The link to a problem, with how the visitor was looking at it."""
    query = _query(tab_to_share())
    return f"{link}&{urlencode(query)}" if query else link


def write_address() -> None:
    """Keep the open tab and the number of runners-up in the address."""
    query = _query(entries()["tab"])
    for name in _DEFAULTS:
        if name not in query:
            st.query_params.pop(name, None)
        elif st.query_params.get(name) != query[name]:
            st.query_params[name] = query[name]


def _query(tab: str) -> dict[str, str]:
    chosen = {"tab": tab, "best": entries().get("best", RUNNERS_UP)}
    return {name: str(value) for name, value in chosen.items() if value != _DEFAULTS[name]}
