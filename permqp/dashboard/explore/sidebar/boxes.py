"""Typing a problem, in any of its three forms."""

from dataclasses import replace
from functools import partial
from html import escape

import streamlit as st

from permqp.dashboard.explore import current
from permqp.dashboard.explore import draft as drafts
from permqp.dashboard.explore.draft import MAX_TEXT, Draft
from permqp.dashboard.widgets.fields import field, slot
from permqp.dashboard.widgets.words import plain
from permqp.formats.writing import what_was_read
from permqp.problem import Problem
from permqp.problem.errors import InputError

# Each form, with a problem to start from.
_FORMS = {
    "N, B and γ": {"N": "2 1\n1 3", "B": "1 -1", "gamma": "5 7"},
    "Least squares": {"A": "2 1 0\n1 3 1\n0 1 2\n1 0 1", "b": "7 8 5 6", "gamma": "1 2 3"},
    "Two matrices": {"A": "0 4 1\n4 0 2\n1 2 0", "D": "0 3 1\n3 0 5\n1 5 0", "C": ""},
}
_LABELS = {
    "N": "N, row by row",
    "A": "A, row by row",
    "D": "D, row by row",
    "C": "C, the linear term (optional)",
    "gamma": "γ, the numbers to put in order",
}
_MATRICES = ("N", "A", "D")  # these get a taller box


def text_boxes() -> None:
    """The choice of a form, and a box for each of its parts, with any error under the box that it is about."""
    draft = current.draft()
    forms = list(_FORMS)
    form = _form_of(draft)
    st.selectbox("Form", forms, forms.index(form), label_visibility="collapsed", **field("form", form, _start_with))
    above = slot()
    if draft.problem and draft.texts is None:
        above.caption(f"The boxes cannot show a problem over n = {MAX_TEXT}, or a single vector. Typing replaces it.")
    boxes = list(_FORMS[form])
    wrong_box = _box_at_fault(draft.error, boxes)
    for name in boxes:
        text = draft.texts[name] if draft.texts else ""
        height = 130 if name in _MATRICES else 68
        st.text_area(_LABELS.get(name, name), text, height=height, **field(name, text, partial(_typed, name)))
        below = slot()
        if name == wrong_box:
            below.error(plain(str(draft.error)))
    st.caption(
        "Plain rows, Python, MATLAB, Mathematica or LaTeX. `1:8` is a range. "
        "For vectors, give γ a row each. A whole problem may go in the first box."
    )
    if draft.problem:
        show_reading(draft.problem)


def show_reading(problem: Problem) -> None:
    """Show how the input was understood, so that a misreading is seen at once."""
    # Not st.code, which the keyboard cannot scroll in every browser.
    reading = what_was_read(problem, corner=3)  # as many columns as fit the sidebar
    st.html(f'<pre class="pq-reading" tabindex="0">Read as {escape(reading)}</pre>')


def _form_of(draft: Draft) -> str:
    """The form whose boxes the draft has; failing that, the first."""
    for form, boxes in _FORMS.items():
        if draft.texts and draft.texts.keys() == boxes.keys():
            return form
    return next(iter(_FORMS))


def _box_at_fault(error: InputError | None, boxes: list[str]) -> str | None:
    if error is None or error.argument == "c":  # c has a box of its own, further down
        return None
    if error.argument in boxes:
        return error.argument
    return boxes[0]


def _start_with(form: str) -> None:
    draft = drafts.from_texts(_FORMS[form], c="0", labels=None)
    current.open_draft(replace(draft, typed=False), keep_sense=True)


def _typed(name: str, text: str) -> None:
    draft = current.draft()
    texts = draft.texts or {"N": "", "B": "", "gamma": ""}
    if name in texts:  # a box of the form before may report late
        current.edit(drafts.from_texts({**texts, name: text}, draft.c, draft.labels))
