"""The page for the paper's §4: the best and the worst order of pulses."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from urllib.parse import urlencode

import numpy as np
import streamlit as st

from permqp.dashboard.explore import current
from permqp.dashboard.explore.draft import from_problem
from permqp.dashboard.explore.link import MAX_LINK_CHARACTERS
from permqp.dashboard.running.jobs import Callback, unrecorded
from permqp.dashboard.running.searches import Search, after_the_verdict, searched
from permqp.dashboard.widgets.fields import choice_entry, entries, field, kept, put_aside, slot, take_back
from permqp.dashboard.widgets.still import still
from permqp.dashboard.widgets.streamlit_internals import Place
from permqp.dashboard.widgets.words import plain, show_statement, verdict_line
from permqp.figures import style
from permqp.figures.charts.bounds import bounds_chart
from permqp.figures.charts.response import response_figures
from permqp.figures.story.timeline import timeline_of
from permqp.formats.notations.array_text import read_array, read_list
from permqp.models.examples import SHAPES, SYSTEMS
from permqp.models.pulses import PulseModel, pulse_model
from permqp.problem.arrays import Floats
from permqp.problem.errors import InputError
from permqp.problem.notation import number, ordering
from permqp.problem.result import Result, Status
from permqp.solver.solve import Recall, solve

_MOST_STATES = 12
_MOST_PULSES = 100
_MOST_RADIANS_PER_SLOT = 1e4
_SAMPLES_BETWEEN_EDGES = 12
_FIRST_SYSTEM = next(iter(SYSTEMS))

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


def system_entry() -> tuple[dict[str, str], dict[str, Place]]:
    """The texts, and under each a place for its error."""
    if "pulse_A" not in entries():
        _open(_FIRST_SYSTEM)
        _take_from_address()
    systems = list(SYSTEMS)
    system = entries()["pulse_system"]
    st.selectbox(
        "System", systems, systems.index(system), label_visibility="collapsed", **field("system", system, _change_to)
    )
    places = _boxes()
    texts = {name: entries()[f"pulse_{name}"] for name in [*places, "shape"]}
    if texts != SYSTEMS[system]:
        st.button(
            "Undo my changes to this system", on_click=_open, args=(system,), icon=":material/undo:", type="tertiary"
        )
    _keep_in_address(texts | {"system": system})
    return texts, places


def _boxes() -> dict[str, Place]:
    """Draw them all. Gives the place under each text box."""
    places = {}

    def box(where: Place, name: str, label: str, *, tall: bool = False, empty: str | None = None) -> None:
        widget = where.text_area if tall else where.text_input
        widget(label, entries()[f"pulse_{name}"], placeholder=empty, **kept(f"pulse_{name}"))
        with where:
            places[name] = slot()

    left, right = st.columns(2)
    box(left, "A", "A", tall=True)
    box(right, "B", "B, a column per input", tall=True)
    box(st.container(), "pulses", "Pulses, in the given order; vectors end with ;")
    left, right = st.columns(2)
    box(left, "x0", "Start x(0)")
    box(left, "step", "Slot length Δt")
    choice_entry(right, "Pulse shape ψ", "pulse_shape", {shape: shape for shape in SHAPES})
    box(right, "width", "Pulse width Δτ")
    left, right = st.columns(2)
    box(left, "A1", "Add A₁ sin(ωt) to A", tall=True, empty="none")
    box(right, "weight", "Weight W", tall=True, empty="identity")
    left, right = st.columns(2)
    box(left, "omega", "ω")
    box(right, "forcing", "Constant force f", empty="none")
    return places


def read_system(texts: Mapping[str, str]) -> PulseModel:
    """The model that the boxes describe. The ``argument`` of an `InputError` names the box at fault."""
    A = _read_A(texts["A"])
    states = len(A)
    B = _read_B(texts["B"], states)
    pulses = _read_pulses(texts["pulses"], inputs=B.shape[1])
    step = read_list("step", texts["step"], 1).item()
    width = read_list("width", texts["width"], 1).item()
    omega = read_list("omega", texts["omega"], 1).item()
    forcing = read_list("forcing", texts["forcing"], states) if texts["forcing"].strip() else None
    A1 = _read_optional_square("A1", texts["A1"], states)
    if not abs(omega * step) < _MOST_RADIANS_PER_SLOT:
        raise InputError("ω is too fast for slots of this length.", "omega")
    x0 = read_list("x0", texts["x0"], states)
    weight = _read_optional_square("weight", texts["weight"], states)
    shape = SHAPES[texts["shape"]]

    def varying_A(t: float) -> Floats:
        swing: Floats = math.sin(omega * t) * np.asarray(A1)
        return A + swing

    def stretched_shape(age: float) -> float:
        return shape(age / width)

    system_matrix = A if A1 is None else varying_A
    return pulse_model(
        system_matrix, B, pulses, x0, step, width, stretched_shape, forcing, weight, samples=_SAMPLES_BETWEEN_EDGES
    )


def _read_A(text: str) -> Floats:
    def fits(rows: int, columns: int) -> bool:
        return rows == columns and rows <= _MOST_STATES

    return read_array("A", text, fits, f"square, up to {_MOST_STATES}×{_MOST_STATES}")


def _read_B(text: str, states: int) -> Floats:
    def fits(rows: int, columns: int) -> bool:
        one_input_as_a_row = (rows, columns) == (1, states)
        return rows == states or one_input_as_a_row

    return read_array("B", text, fits, f"{states} rows").reshape(states, -1)


def _read_pulses(text: str, inputs: int) -> Floats:
    if inputs == 1:
        pulses = read_array("pulses", text, lambda rows, columns: rows == 1 or columns == 1, "a list").ravel()
    else:
        need = f"rows of {inputs} numbers, as B has {inputs} columns"
        pulses = read_array("pulses", text, lambda rows, columns: columns == inputs, need)
    if len(pulses) > _MOST_PULSES:
        raise InputError(f"This page takes at most {_MOST_PULSES} pulses; Python takes more.", "pulses")
    return pulses


def _read_optional_square(name: str, text: str, states: int) -> Floats | None:
    if not text.strip():
        return None
    return read_array(name, text, lambda rows, columns: rows == columns == states, f"{states}×{states}")


def _keep_in_address(texts: Mapping[str, str]) -> None:
    """So that a reload loses nothing. Only what differs from the first system is written."""
    defaults = {"system": _FIRST_SYSTEM, **SYSTEMS[_FIRST_SYSTEM]}
    changed = {name: text for name, text in texts.items() if text != defaults[name]}
    wanted = {}
    if changed and len(urlencode(changed)) <= MAX_LINK_CHARACTERS:
        wanted = {"v": "1"} | changed
    if st.query_params.to_dict() != wanted:
        st.query_params.from_dict(wanted)


def _take_from_address() -> None:
    for name, text in st.query_params.items():
        if _can_take(name, text):
            entries()[f"pulse_{name}"] = text


def _can_take(name: str, text: str) -> bool:
    """A list takes only one of its choices, and a text box takes anything."""
    if name == "system":
        return text in SYSTEMS
    if name == "shape":
        return text in SHAPES
    return f"pulse_{name}" in entries()


def _change_to(system: str) -> None:
    """Each system keeps what was typed into it."""
    leaving = entries()["pulse_system"]
    put_aside(f"pulses {leaving}", [f"pulse_{name}" for name in SYSTEMS[leaving]])
    _open(system)
    take_back(f"pulses {system}")


def _open(system: str) -> None:
    entries()["pulse_system"] = system
    for name, text in SYSTEMS[system].items():
        entries()[f"pulse_{name}"] = text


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
        verdict_line(best, f"Order {ordering(best.x, most=best.x.size)}, J = {number(best.fun, 6)}")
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
