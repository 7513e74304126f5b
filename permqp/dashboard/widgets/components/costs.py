"""The heat map of placements, with the ranges of B beside it. Plotly's has no keyboard, and `st.dataframe` no hover."""

import math
from collections.abc import Callable
from html import escape
from typing import Any

import numpy as np
import streamlit as st

from permqp.dashboard.widgets.components import source
from permqp.figures import style
from permqp.problem import Problem
from permqp.problem.constraints import as_value
from permqp.problem.notation import number
from permqp.solver.what_if.sensitivity import Sensitivity
from permqp.solver.what_if.words import columns_of, cost_text, position_names, range_end

_FRAME = """<div class="costs">
<fieldset aria-label="What a click does"><span>A click on a cell</span>
<label><input type="radio" name="rule" value="fixed" checked> fixes that value there</label>
<label><input type="radio" name="rule" value="forbidden"> forbids it</label>
<span>A second click undoes it.</span></fieldset>
<p class="said"></p><div class="table"></div></div>"""
_KEY = "★ is the answer. The fainter a cell, the more it costs. Point at one to see the best ordering that has it."
# The cells share about this many pixels, within the limits of one cell.
_ROOM = (540, 400)
_SMALLEST_CELL = (16, 14)
_LARGEST_CELL = (84, 54)
_MOST_WRITTEN_COLUMNS = 16
_LONGEST_NAME = 24
_STRONGEST = 62  # per cent of the colour; more would dim the words on it


def costs(problem: Problem, found: Sensitivity, on_click: Callable[[dict[str, Any]], None] | None) -> None:
    """``on_click`` gets the ``rule``, the constraint as a ``row``, and whether the click ``lifts`` it."""
    columns = columns_of(problem, found)
    shown = list(columns)
    table = _table(problem, found, columns)

    def clicked() -> None:
        if on_click and (event := st.session_state["costs"].get("click")):
            on_click(event)

    data = {
        "table": table,
        "names": list(columns.values()),
        "values": found.values[shown].reshape(len(shown), -1).tolist(),
        "orderings": [[_as_columns(found, shown, found.x[i][j]) for j in shown] for i in range(problem.n)],
        "idle": _KEY,
        "clickable": on_click is not None,
    }
    component = st.components.v2.component("permqp_costs", html=_FRAME, css=source("costs.css"), js=source("costs.js"))
    component(key="costs", data=data, on_click_change=clicked)


def _as_columns(found: Sensitivity, shown: list[int], x: Any) -> list[int] | None:
    if np.isnan(x).any():
        return None
    is_there = (x.reshape(len(x), 1, -1) == found.values[shown].reshape(1, len(shown), -1)).all(axis=2)
    return list(is_there.argmax(axis=1).tolist())


def _table(problem: Problem, found: Sensitivity, columns: dict[int, str]) -> str:
    counts = (len(columns), problem.n)
    width, height = np.clip(np.floor_divide(_ROOM, counts), _SMALLEST_CELL, _LARGEST_CELL).tolist()
    look = f"--width: {width}px; --height: {height}px; --depth: {style.DEPTH}; --best: {style.BEST}"
    look += f"; --ruled-out: {style.RULED_OUT}"
    worse = problem.sense.pick("rises", "falls")
    about = f'<td></td><th class="about" colspan="{len(columns)}">How much F {worse} with this value there</th>'
    names = "<td></td>" + "".join(f'<th scope="col">{escape(name)}</th>' for name in columns.values())
    ranges = _ranges(problem, found)
    if ranges[0]:
        about += '<th class="about low" colspan="4">The answer holds for B within</th>'
        names += '<th class="low">from</th><td></td><th>to</th><th>B now</th>'
    cells = _cells(problem, found, columns)
    positions = style.short_names(position_names(problem), _LONGEST_NAME)
    rows = "".join(
        f'<tr><th scope="row">{escape(name)}</th>{"".join(row)}{of_B}</tr>'
        for name, row, of_B in zip(positions, cells, ranges, strict=True)
    )
    return f'<table style="{look}"><thead><tr>{about}</tr><tr>{names}</tr></thead><tbody>{rows}</tbody></table>'


def _cells(problem: Problem, found: Sensitivity, columns: dict[int, str]) -> list[list[str]]:
    """The colour is that of F in every picture: the stronger, the better."""
    excess = np.abs(found.cost)
    strengths = _STRONGEST * (1 - np.sqrt(excess / (np.nanmax(excess) or 1.0)) * 0.93)
    is_written = len(columns) <= _MOST_WRITTEN_COLUMNS
    table = []
    for i, position in enumerate(position_names(problem)):
        row = []
        for shown, (j, name) in enumerate(columns.items()):
            value = as_value(found.values[j])
            text = cost_text(found, i, j, 3)
            if not is_written and text != "0":  # a tie is worth its one digit in the smallest cell
                text = ""
            marks = {"data-i": i, "data-j": shown, "aria-label": f"{position} = {name}: {_said(found, i, j)}"}
            if math.isnan(found.fun[i, j]):
                marks["class"] = "impossible"
            elif np.array_equal(found.result.x[i], found.values[j]):
                marks["class"] = "answer"
                text = "★"
            else:
                marks["class"] = "" if found.proved[i, j] else "unproved"
                marks["style"] = f"--strength: {strengths[i, j]:.0f}%"
            if problem.fixed.get(i) == value:
                marks["data-rule"] = "fixed"
                text = "fixed" if is_written else "="
            elif value in problem.forbidden.get(i, ()):
                marks["data-rule"] = "forbidden"
                text = "✕"
            attributes = " ".join(f'{key}="{escape(str(mark))}"' for key, mark in marks.items())
            row.append(f'<td><button type="button" tabindex="-1" {attributes}>{text}</button></td>')
        table.append(row)
    return table


def _said(found: Sensitivity, i: int, j: int) -> str:
    """The script adds the ordering."""
    if math.isnan(found.fun[i, j]):
        return "no allowed ordering has it."
    F = number(found.fun[i, j])
    cost = cost_text(found, i, j, 6).removeprefix("≤")
    if found.proved[i, j]:
        return f"it costs {cost}. The best ordering with it has F = {F}, and is"
    return f"not proved. The bound is {number(found.bound[i, j], 8)}. The best found costs {cost}, has F = {F}, and is"


def _ranges(problem: Problem, found: Sensitivity) -> list[str]:
    """The cells that end each row. All bars have one scale, with the present value in the middle."""
    if found.B_range is None or np.isnan(found.B_range).any():
        return [""] * problem.n
    changes = found.B_range - problem.B[:, None]
    widest = np.abs(changes[np.isfinite(changes)]).max(initial=0.0) or 1.0
    places = np.clip(50 + 40 * changes / widest, 0, 100)
    rows = []
    for B, (low, high), (left, right) in zip(problem.B, found.B_range, places, strict=True):
        endless = " ".join(name for name, end in (("no-low", low), ("no-high", high)) if math.isinf(end))
        bar = f'<i class="{endless}" style="left: {left:.1f}%; width: {right - left:.1f}%"></i>'
        rows.append(
            f'<td class="end low">{range_end(low, B)}</td><td><div class="track">{bar}</div></td>'
            f'<td class="end">{range_end(high, B)}</td><td class="end">{number(B, 6)}</td>'
        )
    return rows
