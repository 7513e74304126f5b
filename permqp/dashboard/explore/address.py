"""The address always holds the current problem, so that it can be shared."""

from dataclasses import asdict

import streamlit as st

from permqp.dashboard.explore import current
from permqp.dashboard.explore.draft import Draft, from_problem
from permqp.dashboard.explore.link import Settings, decode_link, encode_link
from permqp.dashboard.widgets.fields import entries
from permqp.dashboard.widgets.markdown import plain
from permqp.errors import InputError
from permqp.models.examples import EXAMPLES
from permqp.problem import Problem
from permqp.wording.notation import quoted

_MOST_FRAME_DIGITS = 4


def open_link() -> None:
    """Take the problem from the address, on arrival only: later the address may lag behind an edit."""
    if "draft" in st.session_state:
        return
    _take_frame()
    token = st.query_params.get("p")
    if token is None:
        return
    try:
        problem, settings = decode_link(token)
    except InputError as error:
        current.open_draft(Draft(None, error))
        return
    current.open_draft(from_problem(problem))
    st.session_state["example"] = _example_name(problem)
    entries().update(asdict(settings))


def linked_frame(link: str | None) -> int | None:
    """The frame that the address named, while the problem and its settings are still those of the arrival."""
    frame: int | None = st.session_state.get("linked_frame")
    if frame is not None and st.session_state.setdefault("link_of_frame", link) != link:
        del st.session_state["linked_frame"]
        st.query_params.pop("frame", None)
        return None
    return frame


def _take_frame() -> None:
    text = st.query_params.get("frame")
    if text is None:
        return
    if text.isascii() and text.isdigit() and len(text) <= _MOST_FRAME_DIGITS:
        st.session_state["linked_frame"] = int(text)
    else:
        st.toast(plain(f"In the address, frame is {quoted(text)}, which is no frame's number."), duration="long")


def write_link(problem: Problem, settings: Settings) -> str | None:
    """Update the address and return it; None if the problem is too large for a link."""
    token = encode_link(problem, settings)
    if token is None:
        st.query_params.pop("p", None)
        return None
    # A visitor who has changed nothing keeps the bare address.
    belongs_in_address = "p" in st.query_params or not _is_as_on_arrival(problem, settings)
    if belongs_in_address and st.query_params.get("p") != token:
        st.query_params["p"] = token
    page_address, _, _ = (st.context.url or "").partition("?")
    return f"{page_address.rstrip('/')}/?p={token}"


def _example_name(problem: Problem) -> str | None:
    for name, example in EXAMPLES.items():
        if example.problem == problem:
            return name
    return None


def _is_as_on_arrival(problem: Problem, settings: Settings) -> bool:
    first = current.FIRST_EXAMPLE
    return problem == EXAMPLES[first].problem and settings == Settings(**current.example_settings(first))
