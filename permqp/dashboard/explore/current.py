"""The visitor's current draft, and the only ways to change it."""

from secrets import token_hex
from typing import Any, cast

import streamlit as st

from permqp.dashboard.explore.draft import Draft, from_problem
from permqp.dashboard.widgets.fields import entries
from permqp.formats.notations.array_text import Table
from permqp.models.examples import EXAMPLES
from permqp.notation import exact

FIRST_EXAMPLE = next(iter(EXAMPLES))


def draft() -> Draft:
    if "draft" not in st.session_state:
        open_example(FIRST_EXAMPLE)
    return cast(Draft, st.session_state["draft"])


def revision() -> str:
    """Changes whenever the server changes the grid's cells, and is never the same in two sessions."""
    return str(st.session_state["revision"])


def edit(draft: Draft, *, refill_grid: bool = True) -> None:
    """Take an edit of the current problem."""
    st.session_state.update(draft=draft, example=None)
    if refill_grid:
        st.session_state["revision"] = token_hex(8)


def open_draft(draft: Draft) -> None:
    """Take another problem altogether. Typed work is set aside, to be brought back on request."""
    before = st.session_state.get("draft")
    if before and before.typed:
        st.session_state["set_aside"] = before
    edit(draft)
    st.session_state["spare_cells"] = []
    entries().update(start="", maximise=False)


def open_example(name: str) -> None:
    open_draft(from_problem(EXAMPLES[name].problem))
    st.session_state["example"] = name
    entries().update(example_settings(name))


def example_settings(name: str) -> dict[str, Any]:
    example = EXAMPLES[name]
    return {"start": " ".join(map(exact, example.start)), "method": example.method, "maximise": example.maximise}


def bring_back() -> None:
    open_draft(st.session_state.pop("set_aside"))


def spare_cells() -> Table:
    return cast(Table, st.session_state.get("spare_cells", []))
