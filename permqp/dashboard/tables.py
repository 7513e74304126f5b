"""The trace as tables."""

import streamlit as st

from permqp.notation import number, ordering
from permqp.problem import Problem
from permqp.result import Result


def answer_table(problem: Problem, result: Result) -> None:
    columns: dict[str, list[object]] = {"position": list(range(1, problem.n + 1))}
    if problem.labels:
        columns["label"] = list(problem.labels)
    columns["value"] = [ordering(x, 15) if problem.gamma.ndim > 1 else number(x, 15) for x in result.x]
    columns["which of γ"] = (result.perm + 1).tolist()
    st.dataframe(columns, hide_index=True, width="content")


def steps_table(result: Result, F: str) -> None:
    rows = [
        {
            "step s": s,
            "point Xₛ": ordering(step.X, 4),
            f"{F}(Xₛ)": number(step.F, 8),
            "chosen vertex Zₛ": ordering(step.Z),
            "gap −φₛ": number(-step.phi, 4),
            "αₛ, the old point's weight": number(step.alpha, 4) + ("" if step.away is None else " (away step)"),
        }
        for s, step in enumerate(result.trace.steps, 1)
    ]
    st.dataframe(rows, hide_index=True)


def levels_table(result: Result, F: str) -> None:
    levels = result.trace.levels
    if not levels:
        st.caption("This run ranked no vertices. Choose the method Ranking to see levels.")
        return
    rows = [
        {
            "level m": level.m,
            "size": f"{level.size}" + ("" if level.complete else " so far"),
            "δₘ": number(round(level.delta, 12) if abs(level.bound) > 1e-3 else level.delta, 6),
            f"{F}(Y) + δₘ": number(level.bound, 8),
            "Θₘ": number(level.theta, 8),
            "vertices": " ".join(map(ordering, level.vertices[:6])) + " …" * (level.size > len(level.vertices[:6])),
        }
        for level in levels
    ]
    st.dataframe(rows, hide_index=True)
    if levels[-1].m > len(levels):
        st.caption(f"A sample of the {levels[-1].m:,} levels.")
