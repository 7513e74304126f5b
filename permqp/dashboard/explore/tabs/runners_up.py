"""The section "Runners-up"."""

import streamlit as st

from permqp.dashboard.explore.tabs.solved import Solved
from permqp.dashboard.explore.tabs.tables import html_table
from permqp.dashboard.explore.view import RUNNERS_UP
from permqp.dashboard.running import live
from permqp.dashboard.running.jobs import Callback
from permqp.dashboard.widgets.fields import entries, kept
from permqp.dashboard.widgets.transfers import download
from permqp.dashboard.widgets.words import plain
from permqp.formats.writing import alternative_rows, csv_text
from permqp.problem.notation import number
from permqp.problem.result import Alternative, Result, Status, written_answer
from permqp.solver.solve import MAX_BEST, solve

_MOST_NUMBERS = 50_000  # on the page. An ordering is never cut short, so long ones have fewer rows.


def runners_up_section(solved: Solved) -> None:
    """The best few orderings, from a further solve that starts at the answer."""
    problem = solved.problem
    how_many = entries().setdefault("best", RUNNERS_UP)
    top = st.container(horizontal=True, vertical_alignment="bottom")
    top.number_input("How many orderings", 1, MAX_BEST, value=how_many, width=170, **kept("best"))
    options = solved.options | {"start": solved.result.x.tolist(), "best": how_many}

    def task(callback: Callback) -> Result:
        return solve(problem, callback=callback, **options)

    job = live.solved("runners-up", (problem, options), task, size=len(problem.N))
    if job is None or job.outcome is None:
        return
    result = job.outcome
    with top:
        download("List (CSV)", "best.csv", lambda: csv_text(alternative_rows(result)))
        st.markdown(plain(result.message))
    shown = result.alternatives[: max(1, _MOST_NUMBERS // result.x.size)]
    html_table([_row(rank, other, result) for rank, other in enumerate(shown, 1)])
    if len(shown) < len(result.alternatives):
        st.caption(f"These are the first {len(shown):,}. List (CSV) has them all.")


def _row(rank: int, other: Alternative, result: Result) -> dict[str, object]:
    best = "optimum" if result.status is Status.OPTIMAL else "best found"
    apart = result.distance(other.fun)
    if apart:
        distance = number(apart, 6)
    elif _first_is_tied(result):
        distance = f"★ tied {best}"
    else:
        distance = f"★ {best}"
    return {
        "rank": rank,
        "ordering": written_answer(other, digits=8, most=other.x.size),
        "F": number(other.fun),
        f"distance from the {best}": distance,
    }


def _first_is_tied(result: Result) -> bool:
    if len(result.alternatives) < 2:
        return False
    second = result.alternatives[1]
    return result.distance(second.fun) == 0
