"""The tab "Answer", below its film."""

from functools import partial
from typing import Literal

import streamlit as st

from permqp.dashboard.explore import view
from permqp.dashboard.explore.tabs.check import check_section, diagnosis_section
from permqp.dashboard.explore.tabs.runners_up import runners_up_section
from permqp.dashboard.explore.tabs.solved import Solved
from permqp.dashboard.explore.tabs.tables import html_table
from permqp.formats.writing import answer_rows
from permqp.problem.arrays import Floats
from permqp.problem.notation import exact, number
from permqp.problem.result import groups_in, whole_answer

_MOST_UNSCROLLED = 100  # numbers of X
_SCROLLED_PIXELS = 130
_MOST_RESIDUALS = 200


def answer_tab(solved: Solved) -> None:
    """The whole ordering, and the sections that say more about it."""
    problem = solved.problem
    result = solved.result
    _to_copy(solved)
    if problem.labels:
        heading, *rows = answer_rows(problem, result)
        html_table([dict(zip(map(str, heading), map(_written, row), strict=True)) for row in rows])
    if problem.fit and result.residual is not None:
        _residual_table(problem.fit.b, result.residual)
    view.section("runners-up", partial(runners_up_section, solved))
    view.section("check", partial(check_section, solved))
    view.section("diagnosis", partial(diagnosis_section, solved))


def _written(cell: object) -> object:
    return exact(cell) if isinstance(cell, float) else cell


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
        st.caption("These are the first rows. Result (JSON), under Share, has them all.")
