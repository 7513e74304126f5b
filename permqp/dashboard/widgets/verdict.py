"""The answer in one line."""

import streamlit as st

from permqp.dashboard.widgets.markdown import plain
from permqp.notation import number, ordering
from permqp.result import Result, Status


def verdict(proved: bool, answer: str, reason: str) -> None:
    if proved:
        badge = ":green-badge[:material/check_circle: **Proved optimal**]"
    else:
        badge = ":orange-badge[:material/pending: **Best found, not proved**]"
    with st.container(key="verdict"):
        st.markdown(f"{badge} &nbsp; **{plain(answer)}** &nbsp; {plain(reason)}")


def verdict_line(result: Result, answer: str) -> None:
    reason = result.message.partition(": ")[2]
    verdict(result.status is Status.OPTIMAL, answer, reason[0].upper() + reason[1:])


def answer_words(result: Result, *, maximise: bool) -> str:
    value = f"largest F = {number(-result.fun)}" if maximise else f"F = {number(result.fun)}"
    return f"X = {ordering(result.x, 8, most=8 if result.x.ndim == 1 else 4)}, {value}"
