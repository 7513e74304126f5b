"""The tab "Answer", on which values are fixed and forbidden."""

from functools import partial
from typing import Literal

import numpy as np
import streamlit as st

from permqp.dashboard.explore import current
from permqp.dashboard.explore.constraints import constrain, remove
from permqp.dashboard.explore.requests import Row, Rule
from permqp.dashboard.explore.tabs.solved import Solved
from permqp.dashboard.explore.tabs.tables import html_table
from permqp.dashboard.widgets.words import plain
from permqp.formats.writing import answer_rows
from permqp.problem import has_unit_vectors
from permqp.problem.arrays import Floats
from permqp.problem.constraints import as_value, distinct_values, written
from permqp.problem.notation import number, subscript
from permqp.problem.result import groups_in, whole_answer

_MOST_CARDS = 24
_MOST_UNSCROLLED = 100  # numbers of X
_SCROLLED_PIXELS = 130
_MOST_RESIDUALS = 200
_MOST_LABEL_CHARACTERS = 24
_PIN = ":material/push_pin:"
_BLOCK = ":material/block:"


def answer_tab(solved: Solved) -> None:
    """The value at each position, as cards or as a table, with buttons to fix or forbid it."""
    problem = solved.problem
    result = solved.result
    choices = _choices(solved)
    if clash := st.session_state.pop("clash", None):
        st.error(plain(clash))
    _to_copy(solved)
    as_cards = problem.n <= _MOST_CARDS
    if as_cards:
        with st.container(horizontal=True, key="cards"):
            for at in range(problem.n):
                _card(solved, at, choices)
    _any_pair(solved, choices)
    if not as_cards:
        heading, *rows = answer_rows(problem, result)
        st.dataframe([dict(zip(heading, row, strict=True)) for row in rows], hide_index=True, width="content")
    if problem.fit and result.residual is not None:
        _residual_table(problem.fit.b, result.residual)


def _to_copy(solved: Solved) -> None:
    """The whole answer, however long; and who takes each value, if values repeat."""
    name = "p" if solved.result.permutation else "X"
    height: int | Literal["content"] = "content" if solved.result.x.size <= _MOST_UNSCROLLED else _SCROLLED_PIXELS
    with st.container(key="whole_answer", gap="xsmall"):
        st.markdown(f"**{name}**, to copy")
        st.code(whole_answer(solved.result), language=None, wrap_lines=True, height=height)
    if groups := groups_in(solved.result):
        html_table([{"value": value, "its positions": positions} for value, positions in groups.items()])


def _residual_table(b: Floats, residual: Floats) -> None:
    shown = range(min(len(residual), _MOST_RESIDUALS))
    html_table([{"row": i + 1, "b": number(b[i]), "residual AX − b": number(residual[i], 6)} for i in shown])
    if len(residual) > _MOST_RESIDUALS:
        st.caption("These are the first rows. Result (JSON), under Save and share, has them all.")


def _choices(solved: Solved) -> dict[str, Row]:
    """Each value by its name. For an assignment, that is p(i)."""
    problem = solved.problem
    if not solved.result.permutation:
        return {written(value, None): tuple(np.ravel(value).tolist()) for value in distinct_values(problem.gamma)}
    if has_unit_vectors(problem):
        unit_vectors = np.eye(problem.n).tolist()
        return {str(k): tuple(vector) for k, vector in enumerate(unit_vectors, 1)}
    return {str(k): (float(k),) for k in range(1, problem.n + 1)}


def _position_name(solved: Solved, at: int) -> str:
    labels = solved.problem.labels
    assignment = solved.problem.assignment
    is_inverted = assignment is not None and assignment.inverse
    if labels and not is_inverted:
        return f"{at + 1} · {labels[at][:_MOST_LABEL_CHARACTERS]}"
    if solved.result.permutation:
        return f"p({at + 1})"
    return f"x{subscript(at + 1)}"


def _value_names(solved: Solved, at: int) -> tuple[str, str]:
    """The answer's value at a position: as `_choices` names it, and shortened for a card."""
    p = solved.result.permutation
    if p:
        return str(p[at]), str(p[at])
    value = as_value(solved.result.x[at] + 0.0)  # adding zero turns −0 into 0
    return written(value, None), written(value)


def _card(solved: Solved, at: int, choices: dict[str, Row]) -> None:
    name, short_name = _value_names(solved, at)
    row = (at + 1.0, *choices[name])
    is_fixed = row in current.requests().fixed
    pair = f"{at} {name}"  # in each key, so that a click that arrives late cannot act on the next answer's value
    with st.container(border=True, width="content", gap="xsmall", key=f"card_{at + 1}"):
        st.markdown(f"{plain(_position_name(solved, at))} = **{plain(short_name)}**")
        with st.container(horizontal=True, gap="xsmall"):
            if is_fixed:
                st.button("Fixed", key=f"free {pair}", on_click=remove, args=("fixed", row), icon=_PIN, type="primary")
            else:
                st.button("Fix", key=f"fix {pair}", on_click=constrain, args=("fixed", row), icon=_PIN)
            st.button("Forbid", key=f"forbid {pair}", on_click=constrain, args=("forbidden", row), icon=_BLOCK)


def _any_pair(solved: Solved, choices: dict[str, Row]) -> None:
    def constrain_pair(rule: Rule) -> None:
        at = st.session_state["pair_position"]
        name = st.session_state["pair_value"]
        if name in choices:
            constrain(rule, (at + 1.0, *choices[name]))

    with st.container(horizontal=True, vertical_alignment="bottom", key="any_pair"):
        positions = range(solved.problem.n)
        name_of = partial(_position_name, solved)
        st.selectbox("At any position", positions, format_func=name_of, key="pair_position", width=170)
        st.selectbox("any value", list(choices), key="pair_value", width=170)
        st.button("Fix", key="fix_pair", on_click=constrain_pair, args=("fixed",), icon=_PIN)
        st.button("Forbid", key="forbid_pair", on_click=constrain_pair, args=("forbidden",), icon=_BLOCK)
