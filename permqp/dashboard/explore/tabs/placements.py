"""The view "Each placement": what each value would cost at each position, and fixing or forbidding it there."""

import time
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from permqp.dashboard.explore.constraints import constrain, remove
from permqp.dashboard.explore.requests import Row, Rule
from permqp.dashboard.explore.tabs.solved import Solved
from permqp.dashboard.running import live
from permqp.dashboard.running.jobs import Callback
from permqp.dashboard.widgets.components.costs import costs
from permqp.dashboard.widgets.words import plain
from permqp.problem import has_unit_vectors
from permqp.problem.constraints import distinct_values, written
from permqp.problem.result import Status
from permqp.solver.what_if.sensitivity import Sensitivity, table_for
from permqp.solver.what_if.words import position_names

# The page gets an ordering for each cell, again and again while the table fills.
_MOST_CELLS = 2500
_MOST_ENTRIES = 150_000
_SECONDS_BETWEEN_TABLES = 0.5
_SO_FAR = "table so far"
_TOO_LARGE = "This table is too large for the page; `permqp sensitivity` makes it. Values can still be fixed here."


def placements_view(solved: Solved) -> None:
    """The heat map, which fills while it is searched. Where a click cannot set a constraint, two lists can."""
    problem = solved.problem
    with st.container():
        if clash := st.session_state.pop("clash", None):
            st.error(plain(clash))
    cells = problem.n * len(distinct_values(problem.gamma))
    if cells > _MOST_CELLS or cells * problem.n > _MOST_ENTRIES:
        st.info(_TOO_LARGE)
        _any_pair(solved)
        return
    seconds = solved.options["time_limit"]
    task = partial(_table, solved, seconds)
    key = (solved.result, seconds)
    job = live.solved("table", key, task, seconds=seconds, doing="Filling the table", so_far=partial(_so_far, solved))
    if job is None or job.outcome is None:
        return
    # An assignment that was reduced to numbers is constrained by p, which the columns are not.
    is_clickable = not solved.result.permutation or has_unit_vectors(problem)
    costs(problem, job.outcome, _clicked if is_clickable else None)
    if remark := _remark(solved, job.outcome):
        st.caption(remark)
    if not is_clickable:
        _any_pair(solved)


def _table(solved: Solved, seconds: float, callback: Callback) -> Sensitivity:
    due = 0.0

    def keep(table_so_far: Callable[[], Sensitivity]) -> None:
        nonlocal due
        if time.perf_counter() >= due:
            solved.kept[_SO_FAR] = table_so_far()
            due = time.perf_counter() + _SECONDS_BETWEEN_TABLES

    return table_for(solved.problem, solved.result, seconds, callback, keep)


def _so_far(solved: Solved) -> None:
    if found := solved.kept.get(_SO_FAR):
        costs(solved.problem, found, None)


def _remark(solved: Solved, found: Sensitivity) -> str:
    remarks = []
    if found.result.fun != solved.result.fun:
        remarks.append(
            "The table found a better ordering than the answer above. It is starred, and costs count from it."
        )
    if found.status is not Status.OPTIMAL:
        unproved = int((~found.proved & ~np.isnan(found.fun)).sum())
        remarks.append(
            f"Hatched cells are not proved, {unproved:,} in all: their cost is at most what they show, and B's ranges "
            "may be too narrow. “Seconds at most”, under Method and limits, is the table's limit too."
        )
    if found.B_range is not None and np.isnan(found.B_range).any():
        remarks.append("B's ranges need a proved answer.")
    return " ".join(remarks)


def _clicked(event: dict[str, Any]) -> None:
    change = remove if event["lifts"] else constrain
    change(event["rule"], tuple(map(float, event["row"])))


def _any_pair(solved: Solved) -> None:
    choices = _choices(solved)
    names = position_names(solved.problem)
    if solved.result.permutation:
        names = [f"p({position})" for position in range(1, solved.problem.n + 1)]

    def constrain_pair(rule: Rule) -> None:
        at = st.session_state["pair_position"]
        name = st.session_state["pair_value"]
        if name in choices:
            constrain(rule, (at + 1.0, *choices[name]))

    def name_of(at: int) -> str:
        return f"{at + 1} · {names[at]}" if solved.problem.labels and not solved.result.permutation else names[at]

    with st.container(horizontal=True, vertical_alignment="bottom", key="any_pair"):
        st.selectbox("At the position", range(len(names)), format_func=name_of, key="pair_position", width=200)
        st.selectbox("the value", list(choices), key="pair_value", width=170)
        st.button("Fix", key="fix_pair", on_click=constrain_pair, args=("fixed",), icon=":material/push_pin:")
        st.button("Forbid", key="forbid_pair", on_click=constrain_pair, args=("forbidden",), icon=":material/block:")


def _choices(solved: Solved) -> dict[str, Row]:
    """Each value by its name. For an assignment, that is p(i)."""
    problem = solved.problem
    if not solved.result.permutation:
        return {written(value, None): tuple(np.ravel(value).tolist()) for value in distinct_values(problem.gamma)}
    if has_unit_vectors(problem):
        unit_vectors = np.eye(problem.n).tolist()
        return {str(k): tuple(vector) for k, vector in enumerate(unit_vectors, 1)}
    return {str(k): (float(k),) for k in range(1, problem.n + 1)}
