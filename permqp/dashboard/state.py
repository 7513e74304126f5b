"""The visitor's current draft, and the only ways to change it."""

from typing import cast

import streamlit as st

from permqp.dashboard.draft import Draft, from_problem
from permqp.formats.array_text import Table
from permqp.models.examples import EXAMPLES
from permqp.notation import exact


def current() -> Draft:
    if "draft" not in st.session_state:
        open_example(next(iter(EXAMPLES)))
    return cast(Draft, st.session_state["draft"])


def revision() -> int:
    return int(st.session_state.get("revision", 0))


def edit(draft: Draft, *, refill_grid: bool = True) -> None:
    """Take an edit of the current problem."""
    st.session_state.update(draft=draft, example=None, revision=revision() + refill_grid)


def open_draft(draft: Draft) -> None:
    """Take another problem altogether. Typed work is set aside, to be brought back on request."""
    before = st.session_state.get("draft")
    if before and before.typed:
        st.session_state["set_aside"] = before
    edit(draft)
    st.session_state.update(start="", maximise=False, spare_cells=[])


def open_example(name: str) -> None:
    example = EXAMPLES[name]
    open_draft(from_problem(example.problem))
    start = " ".join(map(exact, example.start))
    st.session_state.update(example=name, start=start, method=example.method, maximise=example.maximise)


def bring_back() -> None:
    open_draft(st.session_state.pop("set_aside"))


def spare_cells() -> Table:
    return cast(Table, st.session_state.get("spare_cells", []))
