"""The address always holds the current problem, so that it can be shared."""

from dataclasses import asdict

import streamlit as st

from permqp.dashboard.explore import current, view
from permqp.dashboard.explore.draft import Draft, from_problem
from permqp.dashboard.explore.link import Settings, decode_link, encode_link
from permqp.dashboard.widgets.fields import entries
from permqp.models.examples import EXAMPLES
from permqp.problem import Problem
from permqp.problem.errors import InputError


def open_link() -> None:
    """Take what the address names, on arrival only: later the address may lag behind an edit."""
    if "arrived" in st.session_state:
        return
    st.session_state["arrived"] = True
    view.take_from_address()
    if "draft" in st.session_state:  # it was restored, or sent from another page
        return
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


def write_link(problem: Problem, settings: Settings) -> str | None:
    """Update the address and return it; None if the problem is too large for a link."""
    token = encode_link(problem, settings)
    if token is None:
        st.query_params.pop("p", None)
        return None
    # A visitor who has changed nothing keeps the bare address.
    belongs_in_address = "p" in st.query_params or not _is_as_on_arrival(problem, settings)
    if belongs_in_address and st.query_params.get("p") != token:
        st.query_params.from_dict({"p": token} | {name: text for name, text in st.query_params.items() if name != "p"})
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
