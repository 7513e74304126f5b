"""The page for the paper's §4: the best and the worst order of pulses."""

from dataclasses import dataclass, replace

import streamlit as st

from permqp.dashboard.explore import current
from permqp.dashboard.explore.draft import from_problem
from permqp.dashboard.pulses.sidebar import read_system, system_entry
from permqp.dashboard.running.jobs import Callback, unrecorded
from permqp.dashboard.running.searches import Search, after_the_verdict, searched
from permqp.dashboard.widgets.markdown import plain
from permqp.dashboard.widgets.statement import show_statement
from permqp.dashboard.widgets.still import still
from permqp.dashboard.widgets.verdict import verdict_line
from permqp.errors import InputError
from permqp.figures import style
from permqp.figures.charts.bounds import bounds_chart
from permqp.figures.charts.response import response_figures
from permqp.figures.story.timeline import timeline_of
from permqp.models.pulses import PulseModel
from permqp.result import Result, Status
from permqp.solver import Recall, solve
from permqp.wording.notation import number, ordering

_SECONDS = 20.0
_SECONDS_FOR_WORST = 5.0
_EXPLANATION = """
**From the system to N, B and c.** The system is linear, so the state at each sample time tⱼ = jΔt is
x(tⱼ) = hⱼ + HⱼK. Here K lists the pulses in order, hⱼ is the motion with no pulses, and the columns of Hⱼ are
the responses to a unit pulse in each slot. Adding up x(tⱼ)ᵀW x(tⱼ) gives J = KᵀNK + KᵀB + c, with
N = ΣHⱼᵀWHⱼ, B = 2ΣHⱼᵀWhⱼ and c = ΣhⱼᵀWhⱼ. (This B is not the system's.)

**The last slot does not matter.** Its pulse begins at the last sample time, so it moves no sampled state.
The best order often parks its most harmful pulse there.
"""


@dataclass(frozen=True)
class _Orders:
    model: PulseModel
    result: Result  # the best order
    worst: Result


def show() -> None:
    """Read the system from the sidebar, and solve for both orders."""
    show_statement("**Order the pulses** in ẋ = Ax + Bu + f so that J = Σ x(tⱼ)ᵀW x(tⱼ) is least.")
    with st.sidebar:
        texts, places = system_entry()

    def begin(recall: Recall, seconds: float, callback: Callback) -> _Orders:
        model = read_system(texts)
        best = solve(model.problem, time_limit=seconds, resume=recall(model.problem), callback=callback)
        turned_over = replace(model.problem, maximize=True)
        worst = solve(turned_over, time_limit=_SECONDS_FOR_WORST, callback=unrecorded(callback))
        return _Orders(model, best, worst)

    def beside_its_box(error: InputError) -> None:
        if error.argument in places:
            places[error.argument].error(plain(str(error)))

    search = Search("pulses", texts, _SECONDS, begin, _go_on, "J")
    job = searched(search, beside_its_box)
    if job and job.outcome:
        best = job.outcome.result
        most = 10 if best.x.ndim == 1 else 2
        verdict_line(best, f"Order {ordering(best.x, most=most)}, J = {number(best.fun, 6)}")
        after_the_verdict(search, job)
        _show(job.outcome)


def _go_on(orders: _Orders, seconds: float, callback: Callback) -> _Orders:
    best = solve(orders.model.problem, time_limit=seconds, resume=orders.result, callback=callback)
    return replace(orders, result=best)


def _show(orders: _Orders) -> None:
    problem = orders.model.problem
    _show_responses(orders)
    left, right = st.columns([2, 3], gap="medium")
    with left:
        still(bounds_chart(timeline_of(problem, orders.result, "J")), "bounds", height=270)
    with right:
        st.markdown(_EXPLANATION)
        if st.button("Open this problem on the main page", icon=":material/arrow_forward:"):
            current.open_draft(from_problem(problem))
            st.switch_page(st.session_state["main_page"])


def _show_responses(orders: _Orders) -> None:
    problem = orders.model.problem
    drawn = {
        f"Given order: J = {number(problem.value(problem.gamma), 5)}": (problem.gamma, style.PATH),
        _title("Best order", orders.result): (orders.result.x, style.BEST),
        _title("Worst order", orders.worst): (orders.worst.x, style.OTHERS[0]),
    }
    figures = response_figures(orders.model, drawn)
    for column, name, figure in zip(st.columns(3), ("given", "best", "worst"), figures, strict=True):
        with column:
            still(figure, name, height=350)


def _title(order: str, result: Result) -> str:
    if result.status is not Status.OPTIMAL:
        order += " found"
    return f"{order}: J = {number(result.fun, 5)}"
