"""The visitor's current draft and requests, and the only ways to change them."""

from dataclasses import dataclass, replace
from secrets import token_hex
from typing import Any, cast

import numpy as np
import streamlit as st

from permqp.dashboard.explore.draft import Draft, from_problem
from permqp.dashboard.explore.requests import Requests, requests_of
from permqp.dashboard.widgets.fields import entries
from permqp.formats.notations.array_text import Cells
from permqp.models.examples import EXAMPLES
from permqp.problem import Problem
from permqp.problem.arrays import Floats
from permqp.problem.errors import InputError
from permqp.problem.notation import exact

FIRST_EXAMPLE = next(iter(EXAMPLES))


@dataclass(frozen=True)
class _Posed:
    """The problem that a draft and requests gave, so that it is not built again on every run."""

    draft: Draft
    requests: Requests
    problem: Problem


def draft() -> Draft:
    """What the visitor has entered; on arrival, the first example."""
    if "draft" not in st.session_state:
        open_example(FIRST_EXAMPLE)
    return cast(Draft, st.session_state["draft"])


def requests() -> Requests:
    """What the visitor asks beyond F; at first, nothing."""
    return cast(Requests, st.session_state.get("requests", Requests()))


def request(wanted: Requests) -> None:
    """Replace all the requests. They are not checked until the problem is `posed`."""
    st.session_state["requests"] = wanted


def posed() -> Problem | InputError:
    """The draft's problem with the requests; or why there is none."""
    now = draft()
    asked = requests()
    if now.problem is None:
        return now.error or InputError("There is no problem yet.")
    last: _Posed | None = st.session_state.get("posed")
    if last and last.draft is now and last.requests == asked:
        return last.problem
    try:
        problem = asked.applied_to(now.problem)
    except InputError as error:
        return error
    st.session_state["posed"] = _Posed(now, asked, problem)
    return problem


def revision() -> str:
    """Changes whenever the server changes the grid's cells, and is never the same in two sessions."""
    return str(st.session_state["revision"])


def subject() -> str:
    """Changes when another problem is opened, but not when this one is edited."""
    return str(st.session_state.setdefault("subject", token_hex(8)))


def edit(draft: Draft, *, refill_grid: bool = True) -> None:
    """Take an edit of the current problem. If it comes with requests of its own, they replace the visitor's."""
    if draft.problem:
        own_requests = requests_of(draft.problem)
        if own_requests != Requests():
            bare_problem = replace(draft.problem, maximize=False, fixed={}, forbidden={})
            draft = replace(draft, problem=bare_problem)
            request(own_requests)
    _carry_the_start(draft.problem)
    st.session_state.update(draft=draft, example=None)
    if refill_grid:
        st.session_state["revision"] = token_hex(8)


def _carry_the_start(problem: Problem | None) -> None:
    """A start that was an ordering of the old γ becomes the same ordering of the new one, not a point outside it."""
    if problem is None:
        return
    before: Floats = st.session_state.get("gamma_of_start", problem.gamma)
    st.session_state["gamma_of_start"] = problem.gamma
    typed = entries().get("start", "").split()
    was_an_ordering = before.ndim == 1 and sorted(typed) == sorted(map(exact, before))
    if not was_an_ordering:
        return
    if problem.gamma.shape == before.shape:
        ranks = np.array(typed, dtype=float).argsort().argsort()
        entries()["start"] = " ".join(map(exact, np.sort(problem.gamma)[ranks]))
    else:
        entries()["start"] = ""


def open_draft(draft: Draft, *, keep_sense: bool = False) -> None:
    """Take another problem altogether. Typed work is set aside, to be brought back on request.

    A source that has no say in whether F is maximised, such as the generator, must ``keep_sense``.
    """
    before = st.session_state.get("draft")
    if before and before.typed:
        st.session_state["set_aside"] = before, requests()
    st.session_state.pop("posed", None)
    st.session_state.pop("subject", None)
    request(Requests(maximize=keep_sense and requests().maximize))
    edit(draft)
    st.session_state["spare_cells"] = []
    entries()["start"] = ""


def set_data(problem: Problem) -> None:
    """Take this N and B, as if the visitor had typed them."""
    if bare := draft().problem:
        edit(replace(from_problem(replace(bare, N=problem.N, B=problem.B)), typed=True))


def open_example(name: str) -> None:
    """Take an example's problem, with the start and the method that show it best."""
    open_draft(from_problem(EXAMPLES[name].problem))
    st.session_state["example"] = name
    entries().update(example_settings(name))


def example_settings(name: str) -> dict[str, Any]:
    """The entries that an example sets."""
    example = EXAMPLES[name]
    return {"start": " ".join(map(exact, example.start)), "method": example.method}


def bring_back() -> None:
    """Return to the typed work that `open_draft` set aside."""
    if "set_aside" not in st.session_state:  # the button was pressed twice
        return
    typed, asked = st.session_state.pop("set_aside")
    open_draft(typed)
    request(asked)


def spare_cells() -> Cells:
    """The grid at its largest, so that lowering n and raising it again loses nothing."""
    return cast(Cells, st.session_state.get("spare_cells", []))


@dataclass(frozen=True)
class Report:
    """``draft`` is the one that the attempt left behind, changed or not."""

    draft: Draft
    text: str
    failed: bool


def leave_report(action: str, text: str, *, failed: bool = False) -> None:
    """A callback cannot draw, so it leaves its words for the run that follows."""
    st.session_state[f"{action}_report"] = Report(draft(), text, failed)


def report_of(action: str) -> Report | None:
    """None if there was no such attempt, or the draft has changed since."""
    report: Report | None = st.session_state.get(f"{action}_report")
    if report and report.draft is draft():
        return report
    return None
