"""The tab "Compare"."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import streamlit as st
from numpy.typing import ArrayLike

from permqp.dashboard.explore.sidebar.settings import METHOD_NAMES
from permqp.dashboard.explore.tabs.solved import Solved
from permqp.dashboard.running import live
from permqp.dashboard.running.jobs import Callback, unrecorded
from permqp.dashboard.widgets.still import still
from permqp.figures.charts.comparison import methods_figure, variants_figure
from permqp.figures.story.captions import WORK_UNITS
from permqp.problem import Problem
from permqp.problem.notation import counted, number
from permqp.problem.result import Result, Status
from permqp.solver.solve import solve

_METHODS = ("ranking", "shifted-ranking", "branch", "tabu", "enumerate")
_SECONDS = 2.0
_STEPS = 40


@dataclass(frozen=True)
class _Runs:
    by_method: dict[str, Result]
    with_away_steps: Result


def compare_tab(solved: Solved) -> None:
    """Every method on this problem for a moment, and both variants of Frank–Wolfe."""
    problem = solved.problem
    start = solved.options["start"]
    task = partial(_run_all, problem, start)
    job = live.solved("compare", (problem, start), task, size=len(problem.N))
    if job is None or job.outcome is None:
        return
    results = job.outcome.by_method
    left, right = st.columns(2)
    with left:
        still(variants_figure(results["ranking"], job.outcome.with_away_steps), "variants", height=320)
    with right:
        still(methods_figure(results, problem.sign), "methods", height=320)
    st.dataframe([_row(method, result) for method, result in results.items()], hide_index=True)
    st.caption(f"Each method has {_SECONDS:g} seconds. Frank–Wolfe takes up to {_STEPS} steps from the same start.")


def _run_all(problem: Problem, start: ArrayLike | None, callback: Callback) -> _Runs:
    def run(**options: Any) -> Result:
        result = solve(
            problem, steps=_STEPS, start=start, time_limit=_SECONDS, callback=unrecorded(callback), **options
        )
        return replace(result, kept=None)  # none of these searches will go on

    by_method = {method: run(method=method) for method in _METHODS}
    with_away_steps = run(method="ranking", variant="away", work_limit=1)  # only its steps are shown
    return _Runs(by_method, with_away_steps)


def _row(method: str, result: Result) -> dict[str, object]:
    last_phase = result.trace.progress[-1].phase
    return {
        "method": METHOD_NAMES[method],
        "outcome": "proved" if result.status is Status.OPTIMAL else result.status.replace("_", " "),
        "work": counted(result.work, WORK_UNITS[last_phase]),
        "best F": number(result.fun),
        "bound reached": number(result.bound),
        "milliseconds": round(1000 * result.elapsed),
    }
