"""The page for ordering the rows of a table."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from permqp.dashboard.running import live
from permqp.dashboard.running.jobs import Callback
from permqp.dashboard.running.searches import Search, after_the_verdict, searched
from permqp.dashboard.widgets.data_file import answer, answers_entry, answers_of, columns_of, data_file
from permqp.dashboard.widgets.fields import field, seconds_entry
from permqp.dashboard.widgets.still import still
from permqp.dashboard.widgets.transfers import download_table
from permqp.dashboard.widgets.words import plain, show_statement, verdict_line
from permqp.figures import style
from permqp.figures.charts.heat_map import heat_map
from permqp.figures.style import Spec
from permqp.formats.seriation.similarity import ROW_KINDS, Similarities, item_table, read_similarities
from permqp.models.seriation import Seriation, example_csv, seriate, seriate_on
from permqp.problem.arrays import Floats
from permqp.problem.errors import InputError
from permqp.problem.notation import number, percent
from permqp.solver.solve import Recall

_UNSAID = ""
_CONTENT_NAMES = {
    _UNSAID: "Ask me, unless its form shows",
    "similarity": "Similarities",
    "dissimilarity": "Distances",
    "features": "Features",
    "counts": "Counts",
    "edges": "Edges of a graph",
}


@dataclass(frozen=True, eq=False)
class _Ordered(Seriation):
    """With the table that was ordered."""

    data: Similarities


def show() -> None:
    """Read the table from the sidebar, order its rows, and show it before and after."""
    show_statement("**Order the rows** so that similar ones sit together.")
    with st.sidebar:
        st.caption("The measure is the 2-SUM: over all pairs of rows, their similarity times their squared distance.")
        file = data_file("seriation", "Table, matrix, pairs or graph", example_csv, item_table)
        answers = answers_of("seriation")
        _choosers(file.upload)
        answers_entry("seriation")
        seconds = seconds_entry(st.container(), "seriation_seconds", 5.0)

    if file.refusal:
        live.refuse(InputError(file.refusal))
        return

    def begin(recall: Recall, seconds: float, callback: Callback) -> _Ordered:
        data = read_similarities(file.content, **answers)
        found = seriate(data.S, time_limit=seconds, callback=callback, recall=recall)
        return _Ordered(**vars(found), data=data)

    def go_on(earlier: _Ordered, seconds: float, callback: Callback) -> _Ordered:
        found = seriate_on(earlier.data.S, earlier, time_limit=seconds, callback=callback)
        return replace(earlier, order=found.order, result=found.result)

    search = Search(
        "seriation", (file.upload, answers), seconds, begin, go_on, "2-SUM", choose=partial(answer, "seriation")
    )
    job = searched(search)
    if job and job.outcome:
        _show(job.outcome, partial(after_the_verdict, search, job))


def _choosers(upload: str) -> None:
    """What the table's numbers mean, which column names its rows, and which columns do not count."""
    answers = answers_of("seriation")

    def tied(keyword: str, value: object) -> dict[str, Any]:
        return field(f"seriation_{keyword}_{upload}", value, lambda chosen: answer("seriation", {keyword: chosen}))

    kind = answers.get("kind", _UNSAID)
    kinds = list(_CONTENT_NAMES)
    st.radio("The table holds", kinds, kinds.index(kind), format_func=_CONTENT_NAMES.__getitem__, **tied("kind", kind))
    columns = columns_of("seriation", item_table)
    if isinstance(columns, InputError):
        return
    labels = answers.get("labels", _UNSAID)
    names = {_UNSAID: "as the form shows", "none": "none"} | {name: name for name in (*columns, labels) if name}
    st.selectbox(
        "Names of the rows", list(names), list(names).index(labels), names.__getitem__, **tied("labels", labels)
    )
    ignored = answers.get("ignore", [])
    choices = list(dict.fromkeys([*columns, *ignored]))
    st.multiselect("Columns to leave out", choices, ignored, placeholder="none", **tied("ignore", ignored))


def _show(found: _Ordered, offer_more: Callable[[], None]) -> None:
    data = found.data
    result = found.result
    verdict_line(result, f"2-SUM {number(result.fun, 7)}")
    st.caption(plain(" ".join(data.notes)))
    with st.container(horizontal=True, vertical_alignment="center"):
        _show_sums(found)
        offer_more()
    left, right = st.columns(2)
    with left:
        as_given = list(range(len(found.order)))
        still(_table_figure("As given", data, as_given, style.PATH), "before", height=440)
    with right:
        still(_table_figure("Reordered", data, found.order, style.BEST), "after", height=440)
    download_table("Reordered table", "reordered", lambda: data.reordered(found.order))


def _show_sums(found: Seriation) -> None:
    result = found.result
    sums = {"As given": found.given, "In spectral order": found.spectral, "In our order": result.fun}
    for label, value in sums.items():
        st.metric(label, "not reached" if value is None else number(value, 7))
    gap = percent(result.gap / abs(result.fun)) if result.fun else number(result.gap, 3)
    st.metric("Proved gap", gap)


def _table_figure(title: str, data: Similarities, order: list[int], colour: str) -> Spec:
    shades, meaning = _shades(data)
    row_names = [data.labels[i] for i in order]
    title = f"{title} (stronger colour: {meaning})"
    if data.kind in ROW_KINDS:  # the columns are not the items, so they stay where they are
        return heat_map(title, shades[order], row_names, data.headings, colour)
    return heat_map(title, shades[np.ix_(order, order)], row_names, row_names, colour)


def _shades(data: Similarities) -> tuple[Floats, str]:
    """What the heat maps show, and what a stronger colour means."""
    if data.kind == "counts":
        counts = np.nan_to_num(data.values)
        return counts / counts.sum(axis=1, keepdims=True), "larger share"
    if data.kind == "features":  # each column on its own scale, from its least value to its greatest
        low = np.fmin.reduce(data.values)
        high = np.fmax.reduce(data.values)
        spread = np.where(high > low, high - low, 1)
        return (data.values - low) / spread, "larger"
    off_the_diagonal = np.where(np.eye(len(data.S)), np.nan, data.S)
    return off_the_diagonal, "more similar"
