"""The answer in one line, and any warnings under it."""

import math
from collections.abc import Sequence

import streamlit as st

from permqp.dashboard.widgets.markdown import plain
from permqp.judging.optima import Optima
from permqp.notation import number
from permqp.problem import Problem
from permqp.result import Result, Status, written_answer


def verdict(proved: bool, answer: str, reason: str, warnings: Sequence[str] = ()) -> None:
    if proved:
        badge = ":green-badge[:material/check_circle: **Proved optimal**]"
    else:
        badge = ":orange-badge[:material/pending: **Best found, not proved**]"
    with st.container(key="verdict"):
        st.markdown(f"{badge} &nbsp; **{plain(answer)}** &nbsp; {plain(reason)}")
        for warning in warnings:
            st.markdown(f":red-badge[:material/warning: **Warning**] &nbsp; **{plain(warning)}**")


def verdict_line(result: Result, answer: str, warnings: Sequence[str] = ()) -> None:
    """``warnings`` are shown besides the result's own."""
    reason = result.message.partition(": ")[2]
    verdict(result.status is Status.OPTIMAL, answer, reason[0].upper() + reason[1:], [*warnings, *result.warnings])


def answer_words(problem: Problem, result: Result, optima: Optima) -> str:
    x = written_answer(result, 8, 8 if result.x.ndim == 1 else 4)
    words = f"{x}, {'largest ' * problem.maximize}F = {number(result.fun)}"
    if result.residual is not None:
        words += f", residual {number(math.hypot(*result.residual.tolist()), 6)}"
    return words + f": {optima.name}" * (len(optima.points) > 1)
