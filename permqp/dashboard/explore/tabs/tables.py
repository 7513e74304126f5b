"""The trace as tables."""

from collections.abc import Iterable, Mapping, Sequence
from html import escape

import streamlit as st

from permqp.dashboard.explore.tabs.solved import Solved
from permqp.figures.story.timeline import Timeline
from permqp.problem.notation import vertex, weight
from permqp.problem.trace import Level, Step

_MOST_VERTICES = 6
_MOST_ENTRIES = 12
_LONGEST_UNBROKEN = 60  # characters of a cell


def steps_section(solved: Solved) -> None:
    """Frank–Wolfe's steps, in the paper's notation."""
    gap = solved.problem.sense.pick("gap −φₛ", "gap φₛ")
    timeline = solved.timeline
    rows = [
        {
            "step s": s,
            "point Xₛ": timeline.written_point(step.X, _MOST_ENTRIES),
            "F(Xₛ)": timeline.written(step.F),
            "chosen vertex Zₛ": timeline.written_point(step.Z, _MOST_ENTRIES),
            gap: timeline.written_gap(abs(step.phi)),
            "αₛ, the old point's weight": _weight(step),
        }
        for s, step in enumerate(solved.result.trace.steps, 1)
    ]
    html_table(rows)


def _weight(step: Step) -> str:
    alpha = weight(step.alpha)
    return alpha if step.away is None else f"{alpha} (away step)"


def levels_section(solved: Solved) -> None:
    """The levels of the ranking, if the method ranked any vertices."""
    levels = solved.result.trace.levels
    if not levels:
        st.caption("This run ranked no vertices. For levels, choose Ranking under Method and limits.")
        return
    html_table(level_rows(solved.timeline))
    total = levels[-1].m
    if total > len(levels):
        st.caption(f"A sample of the {total:,} levels.")


def level_rows(timeline: Timeline) -> list[dict[str, object]]:
    """A row for each level in the trace, with its numbers written as the picture writes them."""
    return [_level_row(level, timeline) for level in timeline.result.trace.levels]


def _level_row(level: Level, timeline: Timeline) -> dict[str, object]:
    shown = level.vertices[:_MOST_VERTICES]
    vertices = " ".join(map(vertex, shown))
    if level.size > len(shown):
        vertices += " …"
    return {
        "level m": level.m,
        "size": f"{level.size}" if level.complete else f"{level.size} so far",
        "δₘ": timeline.written_gap(level.delta),
        "F(Y) + δₘ": timeline.written(level.bound),
        "Θₘ": timeline.written(level.theta),
        "vertices": vertices,
    }


def html_table(rows: Sequence[Mapping[str, object]]) -> None:
    """Plain HTML. `st.dataframe` would load 1.5 MB of script, and cut long cells short."""
    heading = _html_row("th", rows[0].keys()) if rows else ""
    body = "".join(_html_row("td", row.values()) for row in rows)
    st.html(f'<div class="pq-table" tabindex="0"><table>{heading}{body}</table></div>')


def _html_row(tag: str, cells: Iterable[object]) -> str:
    texts = [escape(str(cell)) for cell in cells]
    marks = [' class="pq-long"' if len(text) > _LONGEST_UNBROKEN else "" for text in texts]
    written = "".join(f"<{tag}{mark}>{text}</{tag}>" for mark, text in zip(marks, texts, strict=True))
    return f"<tr>{written}</tr>"
