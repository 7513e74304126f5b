"""Adding constraints to the current problem, and the row that shows and removes them."""

import streamlit as st

from permqp.dashboard.explore import current
from permqp.dashboard.explore.requests import Requests, Row, Rule, requests_of
from permqp.dashboard.widgets.words import plain
from permqp.problem.errors import InputError
from permqp.problem.notation import exact, ordering, subscript

_MOST_SHOWN = 10


def constrain(rule: Rule, row: Row) -> None:
    """Add a constraint. If no ordering could then keep them all, that is reported, and nothing changes."""
    asked = current.requests().with_constraint(rule, row)
    problem = current.draft().problem
    if problem:
        try:
            asked = requests_of(asked.applied_to(problem))
        except InputError as error:
            st.session_state["clash"] = f"{error} Nothing was changed."
            return
    current.request(asked)


def remove(rule: Rule, row: Row) -> None:
    """Take one constraint away, which can never clash."""
    current.request(current.requests().without(rule, row))


def constraints_row(sacrifice: str = "") -> None:
    """A button to remove each constraint. ``sacrifice`` says how much better F could be without them.

    It is drawn whether or not there is an answer, since an edit of γ can leave a constraint impossible.
    """
    asked = current.requests()
    listed: list[tuple[Rule, Row]] = [("fixed", row) for row in asked.fixed]
    listed += [("forbidden", row) for row in asked.forbidden]
    if not listed:
        return
    with st.container(horizontal=True, vertical_alignment="center", key="constraints", gap="xsmall"):
        for rule, row in listed[:_MOST_SHOWN]:
            st.button(
                plain(_written(rule, row)),
                key=f"remove {rule} {row}",
                help="Remove this constraint",
                on_click=remove,
                args=(rule, row),
                icon=":material/close:",
                icon_position="right",
            )
        if len(listed) > 1:
            unconstrained = Requests(maximize=asked.maximize)
            st.button(f"Remove all {len(listed):,}", on_click=current.request, args=(unconstrained,), type="tertiary")
        st.markdown(plain(sacrifice))


def _written(rule: Rule, row: Row) -> str:
    position, *value = row
    relation = "=" if rule == "fixed" else "≠"
    x = f"x{subscript(int(position))}"
    if len(value) == 1:
        return f"{x} {relation} {exact(value[0])}"
    if _names_a_place(value):
        return f"p({position:.0f}) {relation} {value.index(1) + 1}"
    return f"{x} {relation} {ordering(value, digits=4, most=3)}"


def _names_a_place(vector: list[float]) -> bool:
    """In an assignment, the k-th of the n unit vectors stands for p(i) = k."""
    problem = current.draft().problem
    is_unit_vector = vector.count(1) == 1 and vector.count(0) == len(vector) - 1
    return is_unit_vector and problem is not None and len(vector) == problem.n
