"""The page for balancing a rotor."""

from dataclasses import dataclass
from functools import partial
from operator import attrgetter
from typing import Literal

import numpy as np
import streamlit as st

from permqp.dashboard.running import live
from permqp.dashboard.running.jobs import Callback
from permqp.dashboard.running.searches import Search, after_the_verdict, searched
from permqp.dashboard.widgets.data_file import answer, answers_entry, answers_of, columns_of, data_file
from permqp.dashboard.widgets.fields import entries, field, kept, seconds_entry
from permqp.dashboard.widgets.still import room, still
from permqp.dashboard.widgets.streamlit_internals import Place
from permqp.dashboard.widgets.transfers import download_table
from permqp.dashboard.widgets.words import plain, show_statement, verdict
from permqp.figures import style
from permqp.figures.charts.rotor import rotor_figure
from permqp.formats.notations.array_text import read_list
from permqp.formats.rotor.blades import Blades, read_blades, read_locks
from permqp.formats.rotor.columns import blade_table
from permqp.models.rotor import Balance, Rotor, balance, described, example_csv
from permqp.problem.errors import InputError
from permqp.solver.solve import Recall

_NO_COLUMN = "none"
_CHOOSERS = {"serial": "Serial", "angle": "Angle", "moment": "Mass", "arm": "Arm"}
_FIGURE_HEIGHT = 470
_ROWS_IN_THAT_HEIGHT = 12


@dataclass(frozen=True)
class _TypedNumber:
    label: str
    text: str

    def read(self) -> float:
        """An empty box counts as 0."""
        return float(read_list(self.label, self.text.strip() or "0", 1).item())


@dataclass(frozen=True)
class _Entered:
    """``acceptable`` is the residual to stop at. ``notes`` say how the file was read."""

    rotor: Rotor
    acceptable: float
    seconds: float
    notes: list[str]

    @property
    def key(self) -> object:
        """Equal for equal input, which arrays cannot tell by ``==``."""
        rotor = self.rotor
        blades = (rotor.serials, rotor.moments.tolist(), rotor.degrees.tolist(), rotor.slots)
        return blades, rotor.hub, rotor.locks, self.acceptable


def show() -> None:
    """Read the blades from the sidebar, balance them, and show the rotor before and after."""
    show_statement("**Put each blade in a slot** so that the rotor's unbalance is least.")
    try:
        with st.sidebar:
            entered = _entry()
    except InputError as error:
        live.refuse(error, partial(answer, "rotor"))
        return

    def begin(recall: Recall, seconds: float, callback: Callback) -> Balance:
        return balance(
            entered.rotor, time_limit=seconds, acceptable=entered.acceptable, callback=callback, recall=recall
        )

    def go_on(found: Balance, seconds: float, callback: Callback) -> Balance:
        return begin(lambda _: found.result, seconds, callback)

    search = Search("rotor", entered.key, entered.seconds, begin, go_on, "unbalance²", status_of=attrgetter("status"))
    job = searched(search)
    if job is None or job.outcome is None:
        return
    found = job.outcome
    verdict(found.status, f"Unbalance {described(found.after)}", found.message)
    after_the_verdict(search, job)
    _show(found, entered.notes)


def _entry() -> _Entered:
    file = data_file("rotor", "List of blades", example_csv, blade_table)
    try:
        blades: Blades | InputError = read_blades(file.opened(), **answers_of("rotor"))
    except InputError as error:
        blades = error
    _column_choosers(blades if isinstance(blades, Blades) else None, file.upload)
    answers_entry("rotor")

    # All these are drawn before any is read, so that a mistake in one does not hide the others.
    left, right = st.columns(2)
    hub_size = _number_box(left, "Hub unbalance", default="0")
    hub_angle = _number_box(right, "Hub angle (°)", default="0")
    # The example has a residual to stop at; a visitor's own list has units that we do not know.
    residual = _number_box(left, "Acceptable residual", default="0" if file.upload else "0.5")
    seconds = seconds_entry(right, "rotor_seconds", 4.0)
    locks = _locks_box(file.upload)

    if isinstance(blades, InputError):
        raise blades
    hub = (hub_size.read(), hub_angle.read())
    acceptable = residual.read()
    rotor = Rotor(blades.serials, blades.moments, hub, read_locks(locks), blades.angles, blades.numbers)
    return _Entered(rotor, acceptable, seconds, blades.notes)


def _number_box(where: Place, label: str, default: str) -> _TypedNumber:
    name = f"rotor_{label}_{default}"
    text = entries().setdefault(name, default)
    where.text_input(label, text, **kept(name))
    return _TypedNumber(label, text)


def _locks_box(upload: str) -> str:
    name = f"rotor_locks_{upload}"
    text: str = entries().setdefault(name, "")
    st.text_area("Locked blades, as slot = serial", text, height=68, placeholder="1 = 0017", **kept(name))
    return text


def _column_choosers(blades: Blades | None, upload: str) -> None:
    """Each shows the column that is used; while there is no reading, the one that was chosen, if any."""
    columns = columns_of("rotor", blade_table)
    if isinstance(columns, InputError):
        return
    options = [_NO_COLUMN, *columns]
    answers = answers_of("rotor")

    def choose(role: str, before: str | None, column: str) -> None:
        displaced = [before] if before in columns else []  # the visitor has seen it go, and need not be asked
        answer("rotor", {role: column, "ignore": list(dict.fromkeys([*answers.get("ignore", []), *displaced]))})

    for where, (role, label) in zip([*st.columns(2), *st.columns(2)], _CHOOSERS.items(), strict=True):
        used = answers.get(role)
        if blades:
            used = _NO_COLUMN if (j := getattr(blades.columns, role)) is None else columns[j]
        tied = field(f"rotor_{role}_{upload}", used, partial(choose, role, used))
        where.selectbox(label, options, options.index(used) if used in options else None, placeholder="", **tied)
    st.caption("With no arm, the mass is taken as the moment. With no angle, the slots are evenly spaced.")


def _show(found: Balance, notes: list[str]) -> None:
    rotor = found.rotor
    longest = max(abs(found.before), abs(found.after))
    st.caption(plain(" ".join([*notes, rotor.convention])))
    before, after, slots = st.columns([4, 4, 3])
    with before:
        as_listed = np.arange(len(found.blades))
        still(rotor_figure("As listed", rotor, as_listed, found.before, longest, style.PATH), "before", _FIGURE_HEIGHT)
    with after:
        still(rotor_figure("Balanced", rotor, found.blades, found.after, longest, style.BEST), "after", _FIGURE_HEIGHT)
    with slots:
        rows = _slot_table(found)
        table_height: Literal["stretch", "content"] = "stretch" if len(rows) > _ROWS_IN_THAT_HEIGHT else "content"
        room("slots", _FIGURE_HEIGHT).dataframe(rows, hide_index=True, height=table_height)
    download_table("Slot table", "slots", found.slot_rows)


def _slot_table(found: Balance) -> list[dict[str, object]]:
    """Narrower than the download: it has no locks, and angles only if the file gave them."""
    _heading, *slots = found.slot_rows()
    rows = []
    for slot, angle, serial, moment, _locked in slots:
        row = {"slot": slot, "angle": angle, "serial": serial, "moment": moment}
        if found.rotor.angles is None:
            del row["angle"]
        rows.append(row)
    return rows
