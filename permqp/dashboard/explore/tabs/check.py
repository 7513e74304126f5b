"""The sections "Check my answer" and "Diagnosis"."""

import numpy as np
import streamlit as st

from permqp.dashboard.explore.tabs.solved import Solved
from permqp.dashboard.widgets.still import still
from permqp.dashboard.widgets.words import plain
from permqp.figures.charts.histogram import histogram
from permqp.formats.notations.array_text import read_list
from permqp.problem.errors import InputError
from permqp.problem.notation import ordering
from permqp.solver.check import MAX_HISTOGRAM, all_values, check_answer, diagnosis, judgement
from permqp.solver.polytope.base import count_orderings

# All the orderings of 9 values, which is the most that a histogram is drawn for.
_MOST_NUMBERS = 9 * MAX_HISTOGRAM


def check_section(solved: Solved) -> None:
    """A verdict on the visitor's own ordering, and its place among all the others."""
    left, right = st.columns([2, 3], gap="medium")
    with left:
        proposed_value = _judge_proposal(solved)
    with right:
        _show_histogram(solved, proposed_value)


def _judge_proposal(solved: Solved) -> float | None:
    """Draw the box and the verdict. Gives F of the ordering in the box, if there is one."""
    problem = solved.problem
    text = st.text_input(
        "Your ordering: the values, position by position",
        placeholder=ordering(problem.gamma, digits=15),
        key="answer",
        persist_state="session",
    )
    if not text.strip():
        return None
    try:
        check = check_answer(problem, read_list("Your ordering", text, problem.gamma.size))
    except InputError as error:
        st.error(plain(str(error)))
        return None
    sentences = judgement(problem, check, solved.result)
    st.markdown("\n\n".join(map(plain, sentences)))
    return check.value


def _show_histogram(solved: Solved, proposed_value: float | None) -> None:
    problem = solved.problem
    not_fixed = np.delete(problem.gamma, list(problem.fixed), axis=0)
    if count_orderings(not_fixed) * len(problem.N) > _MOST_NUMBERS:
        st.caption("There are too many orderings for a histogram; it is drawn up to n = 9.")
        return
    values = solved.once("values", lambda: all_values(problem))
    relaxation = solved.result.trace.relaxation
    bound = relaxation.F + relaxation.phi if relaxation else None
    optimum = problem.sense.pick(values.min(), values.max())
    noun = "allowed ordering" if problem.constrained else "ordering"
    still(histogram(values, bound, proposed_value, optimum, noun), "histogram", height=280)


def diagnosis_section(solved: Solved) -> None:
    """What makes this problem easy or hard, as a list."""
    sentences = solved.once("diagnosis", lambda: diagnosis(solved.problem, solved.result))
    st.markdown("\n".join(f"- {plain(sentence)}" for sentence in sentences))
