"""The address always holds the current problem, so that it can be shared."""

from dataclasses import asdict

import streamlit as st

from permqp.dashboard.explore import current
from permqp.dashboard.explore.draft import Draft, from_problem
from permqp.dashboard.explore.link import Settings, decode_link, encode_link
from permqp.dashboard.widgets.fields import entries
from permqp.errors import InputError
from permqp.models.examples import EXAMPLES
from permqp.problem import Problem


def open_link() -> None:
    """Take the problem from the address, on arrival only: later the address may lag behind an edit."""
    token = st.query_params.get("p")
    if token is None or "draft" in st.session_state:
        return
    try:
        problem, settings = decode_link(token)
    except InputError as error:
        current.open_draft(Draft(None, error))
        return
    current.open_draft(from_problem(problem))
    name = next((name for name, example in EXAMPLES.items() if example.problem == problem), None)
    st.session_state["example"] = name
    entries().update(asdict(settings))


def write_link(problem: Problem, settings: Settings) -> str | None:
    """Update the address and return it; None if the problem is too large for a link."""
    token = encode_link(problem, settings)
    if token is None:
        st.query_params.pop("p", None)
        return None
    first = current.FIRST_EXAMPLE
    untouched = problem == EXAMPLES[first].problem and settings == Settings(**current.example_settings(first))
    if st.query_params.get("p") != token and ("p" in st.query_params or not untouched):
        st.query_params["p"] = token
    return f"{(st.context.url or '').partition('?')[0].rstrip('/')}/?p={token}"
