"""The sidebar's upper half: the problem in words, and the ways to choose or edit it."""

from dataclasses import replace
from functools import partial

import streamlit as st

from permqp.dashboard.explore import current
from permqp.dashboard.explore.asking import answer_again
from permqp.dashboard.explore.draft import MAX_GRID, Draft, with_constant
from permqp.dashboard.explore.sidebar.boxes import text_boxes
from permqp.dashboard.explore.sidebar.cells import grid_entry, resize_grid
from permqp.dashboard.explore.sidebar.generator import generator_entry
from permqp.dashboard.explore.sidebar.upload import upload_entry
from permqp.dashboard.widgets.fields import field, slot
from permqp.dashboard.widgets.markdown import plain
from permqp.dashboard.widgets.question import show_answers
from permqp.models.examples import EXAMPLES


def problem_entry() -> None:
    """The chosen source's own boxes, and under them those that all sources share."""
    draft = current.draft()
    sources = {"Example": _examples, "Generate": generator_entry, "Type": text_boxes, "Upload": upload_entry}
    source = st.segmented_control(
        "Source",
        list(sources),
        default="Example",
        required=True,
        key="source",
        persist_state="session",
        label_visibility="collapsed",
        width="stretch",
    )
    show_source = sources[source or "Example"]
    with_grid = source != "Type"
    with slot():
        show_source()
    with slot():
        show_answers(draft.answers, partial(answer_again, {}))
    with slot():
        if with_grid:
            grid_entry(draft)
    _size_and_constant(draft, with_size=with_grid)
    maximize = current.requests().maximize
    st.toggle("Maximise F instead", maximize, **field("maximize", maximize, _turn_over))
    with slot():
        if draft.error and draft.error.argument == "c":
            st.error(plain(str(draft.error)))
        if "set_aside" in st.session_state and not draft.typed:
            st.button("Bring back what I typed", icon=":material/undo:", type="tertiary", on_click=current.bring_back)


def statement() -> str:
    """The task in one sentence of Markdown, in the form that it was entered in."""
    draft = current.draft()
    asked = current.requests()
    boxes = draft.texts or {}
    minimise = asked.sense.pick("Minimise", "Maximise")
    which = "the allowed" if asked.fixed or asked.forbidden else "all"
    if "D" in boxes:
        return f"**{minimise}** F = Σ A[i, j]·D[p(i), p(j)] + Σ C[i, p(i)] over {which} permutations p."
    is_least_squares = "b" in boxes or (draft.problem and draft.problem.fit)
    formula = "‖AX − b‖²" if is_least_squares else "XᵀNX + XᵀB + c"
    return f"**{minimise}** F(X) = {formula} over {which} orderings X of the numbers γ."


def _turn_over(maximize: bool) -> None:
    current.request(replace(current.requests(), maximize=maximize))


def _examples() -> None:
    name = st.session_state.get("example")
    names = list(EXAMPLES)
    st.selectbox(
        "Example",
        names,
        index=names.index(name) if name else None,
        placeholder="Your own problem",
        label_visibility="collapsed",
        **field("example", name, _example_chosen),
    )
    if name and current.posed() == EXAMPLES[name].problem:  # with other requests, it would not be true
        st.caption(EXAMPLES[name].watch_for)


def _example_chosen(name: str | None) -> None:
    if name:
        current.open_example(name)


def _size_and_constant(draft: Draft, *, with_size: bool) -> None:
    left, right = st.container(key="size_and_constant").columns(2)
    if with_size and draft.cells:
        n = len(draft.cells)
        left.number_input("n", 1, MAX_GRID, value=n, **field("n", n, resize_grid))
    right.text_input("c", draft.c, disabled=not draft.has_constant, **field("c", draft.c, _constant_typed))


def _constant_typed(c: str) -> None:
    current.edit(with_constant(replace(current.draft(), answers={}), c), refill_grid=False)
