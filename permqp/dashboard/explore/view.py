"""What an address says beside the problem: the open tab and section, the number of runners-up, and a frame."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any
from urllib.parse import urlencode

import streamlit as st

from permqp.dashboard.widgets.fields import entries
from permqp.dashboard.widgets.streamlit_internals import Place
from permqp.dashboard.widgets.words import plain
from permqp.problem.notation import quoted
from permqp.solver.solve import MAX_BEST

# Addresses hold the names, so a tab or a section may change its title but not its name.
TABS = {"answer": "Answer", "what-if": "What if", "working": "Working", "compare": "Compare", "share": "Share"}
# Each with its tab and its title.
SECTIONS = {
    "runners-up": ("answer", "Runners-up"),
    "check": ("answer", "Check my answer"),
    "diagnosis": ("answer", "Diagnosis"),
    "slider": ("what-if", "Slide an entry"),
    "map": ("what-if", "The map"),
    "steps": ("working", "Steps"),
    "levels": ("working", "Levels"),
    "certificate": ("share", "Certificate"),
}
RUNNERS_UP = 10
_DEFAULTS = {"tab": "answer", "best": RUNNERS_UP}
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
    "tab": partial(_one_of, [*TABS, *SECTIONS]),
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
    if "best" in given:
        entries()["best"] = given["best"]
    if "tab" in given:
        go_to(given["tab"])
    if "frame" in given:
        entries()["tab"] = "answer"  # which has the film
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


def go_to(name: str) -> None:
    """Open a tab, or a section and its tab, before they are drawn."""
    entries()["tab"] = name
    if name in SECTIONS:
        entries()["tab"], _ = SECTIONS[name]
        set_open(name, is_open=True)


def tabs() -> tuple[str, Place]:
    """Draw the tabs, and give the open one with its name. That is an entry, so it outlasts a solve and a reload."""
    if "tab" not in st.session_state:
        st.session_state["tab"] = TABS[entries().get("tab", _DEFAULTS["tab"])]
    drawn = st.container(key="tabs").tabs(list(TABS.values()), key="tab", on_change="rerun")
    name, tab = next((name, tab) for name, tab in zip(TABS, drawn, strict=True) if tab.open)
    entries()["tab"] = name
    return name, tab


def section(name: str, fill: Callable[[], None]) -> None:
    """A fold within a tab. Nothing in it is computed while it is shut."""
    key = f"section {name}"
    st.session_state.setdefault(key, is_open(name))
    _, title = SECTIONS[name]
    with st.expander(title, key=key, on_change="rerun"):
        set_open(name, is_open=st.session_state[key])
        if is_open(name):
            fill()


def is_open(name: str) -> bool:
    """Of a section."""
    return name in entries().get("sections", ())


def set_open(name: str, *, is_open: bool) -> None:
    """The sections are listed in the order in which they were opened."""
    opened = entries().setdefault("sections", [])
    if is_open != (name in opened):
        entries()["sections"] = [*opened, name] if is_open else [other for other in opened if other != name]


def tab_to_share() -> str:
    """The tab or section that was open before the visitor came for the link."""
    return str(st.session_state.get("tab_to_share", _DEFAULTS["tab"]))


def title_of(name: str) -> str:
    """Of a tab or a section."""
    return SECTIONS[name][1] if name in SECTIONS else TABS[name]


def _in_view() -> str:
    """The section of the open tab that was opened last; or the tab, if all are shut."""
    tab: str = entries()["tab"]
    return next((name for name in reversed(entries().get("sections", [])) if SECTIONS[name][0] == tab), tab)


def shared(link: str) -> str:
    """The link to a problem, with how the visitor was looking at it."""
    query = _query(tab_to_share())
    return f"{link}&{urlencode(query)}" if query else link


def write_address() -> None:
    """Keep the open tab and the number of runners-up in the address."""
    if entries()["tab"] != "share":
        st.session_state["tab_to_share"] = _in_view()
    query = _query(_in_view())
    for name in _DEFAULTS:
        if name not in query:
            st.query_params.pop(name, None)
        elif st.query_params.get(name) != query[name]:
            st.query_params[name] = query[name]


def _query(tab: str) -> dict[str, str]:
    chosen = {"tab": tab, "best": entries().get("best", RUNNERS_UP)}
    return {name: str(value) for name, value in chosen.items() if value != _DEFAULTS[name]}
