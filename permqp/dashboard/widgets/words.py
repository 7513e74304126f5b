"""Words on a page: a visitor's own text, what the page is asked to do, and the answer in one line."""

import math
import re
from collections.abc import Sequence

import streamlit as st

from permqp.problem import Problem
from permqp.problem.notation import number
from permqp.problem.result import Result, whole_if_short
from permqp.solver.optima import Optima

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")  # all of ASCII's
# In escaped text, the start of an address, an emoji code or an arrow.
_STILL_RECOGNISED = re.compile(r"\\[:@<](?=\S)|\\-(?=\\[->])|www")
_WORD_JOINER = "\u2060"

_BADGES = {
    "optimal": ":green-badge[:material/check_circle: **Proved optimal**]",
    "acceptable": ":green-badge[:material/thumb_up: **Balanced well enough**]",
}
_UNPROVED = ":orange-badge[:material/pending: **Best found, not proved**]"
_LONGEST_WHOLE = 200  # characters. A longer ordering would push the picture off the screen.


def plain(text: str) -> str:
    """Escape text for Streamlit's Markdown, which would otherwise make links, images and formulas of it."""
    one_line = " ".join(text.split())
    escaped = _PUNCTUATION.sub(r"\\\g<0>", one_line)
    # Addresses, emoji codes and arrows are recognised after escapes are undone, so break them invisibly.
    return _STILL_RECOGNISED.sub(rf"\g<0>{_WORD_JOINER}", escaped)


def show_statement(markdown: str) -> None:
    """At the top of the sidebar; or above the answer while the sidebar is shut, as on a phone."""
    st.sidebar.markdown(markdown)
    st.container(key="statement").markdown(markdown)


def verdict(standing: str, answer: str, reason: str, warnings: Sequence[str] = ()) -> None:
    """``standing`` is a status. Any that has no badge of its own is shown as not proved."""
    badge = _BADGES.get(standing, _UNPROVED)
    with st.container(key="verdict"):
        # An answer may end in a number and a reason begin with one. A dash or a dot would read as arithmetic.
        st.markdown(f"{badge} &nbsp; **{plain(answer)}** &nbsp; :gray[|] &nbsp; {plain(reason)}")
        show_warnings(warnings)


def show_warnings(warnings: Sequence[str]) -> None:
    """Each with its badge."""
    for warning in warnings:
        st.markdown(f":red-badge[:material/warning: **Warning**] &nbsp; **{plain(warning)}**")


def verdict_line(result: Result, answer: str) -> None:
    """With the result's own reason and warnings."""
    _, _, reason = result.message.partition(": ")  # the badge says what stands before the colon
    verdict(result.status, answer, reason[0].upper() + reason[1:], result.warnings)


def answer_words(problem: Problem, result: Result, optima: Optima) -> str:
    """The ordering and its value, with the residual and the ties if there are any."""
    x = whole_if_short(result, _LONGEST_WHOLE) or "The ordering is under the picture"
    F = problem.sense.pick("F", "largest F")
    words = f"{x}, {F} = {number(result.fun)}"
    if result.residual is not None:
        length = math.hypot(*result.residual.tolist())
        words += f", residual {number(length, 6)}"
    if len(optima.points) > 1:
        words += f": {optima.name}"
    return words
