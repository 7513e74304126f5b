"""The pulse page's sidebar, and the model that its texts describe."""

import math
from collections.abc import Mapping
from urllib.parse import urlencode

import numpy as np
import streamlit as st

from permqp.dashboard.explore.link import MAX_LINK_CHARACTERS
from permqp.dashboard.widgets.fields import choice_entry, entries, field, kept, put_aside, slot, take_back
from permqp.dashboard.widgets.streamlit_internals import Place
from permqp.errors import InputError
from permqp.formats.notations.one_array import read_array, read_list
from permqp.models.pulse_examples import SHAPES, SYSTEMS
from permqp.models.pulses import PulseModel, pulse_model
from permqp.numeric.arrays import Floats

_MOST_STATES = 12
_MOST_PULSES = 100
_MOST_RADIANS_PER_SLOT = 1e4
_SAMPLES_BETWEEN_EDGES = 12
_FIRST_SYSTEM = next(iter(SYSTEMS))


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
