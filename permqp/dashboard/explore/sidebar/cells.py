"""Editing a small problem cell by cell, in the grid [N | B | γ]."""

import streamlit as st

from permqp.dashboard.explore import current
from permqp.dashboard.explore import draft as drafts
from permqp.dashboard.explore.draft import Draft
from permqp.dashboard.explore.sidebar.boxes import show_reading
from permqp.dashboard.explore.sidebar.paste import pasted
from permqp.dashboard.explore.sidebar.report import leave_report, report_of
from permqp.dashboard.widgets.components.grid import Event, grid
from permqp.dashboard.widgets.fields import entries, kept
from permqp.dashboard.widgets.markdown import plain
from permqp.errors import InputError
from permqp.formats.reading import names_its_parts


def grid_entry(draft: Draft) -> None:
    """The grid and its messages; for a problem that does not fit in it, what was read."""
    error_is_here = draft.error is not None and draft.error.argument != "c"  # c has a box of its own
    if draft.cells is None:
        if draft.problem:
            show_reading(draft.problem)
        elif draft.texts and error_is_here:
            st.error(plain(f"{draft.error} Mend it under Type."))
        return
    mirror = entries().setdefault("mirror", False)
    wrong = drafts.wrong_cell(draft)
    grid(draft.cells, revision=current.revision(), mirror=mirror, wrong=wrong, on_edit=_edited, on_paste=_pasted)
    st.checkbox("Mirror my edits across N’s diagonal", mirror, **kept("mirror"))
    if error_is_here:
        st.error(plain(str(draft.error)))
    report = report_of("paste")
    if report and report.failed:
        st.warning(plain(report.text))
    elif report:
        st.info(plain(report.text))


def resize_grid(n: int) -> None:
    """Crop or extend the problem. Cells that are cropped come back if it grows again."""
    draft = current.draft()
    if not draft.cells:
        return
    spare = current.spare_cells()
    largest_n = max(len(draft.cells), len(spare))
    st.session_state["spare_cells"] = drafts.resized(draft.cells, largest_n, spare)
    cells = drafts.resized(draft.cells, n, spare)
    current.edit(drafts.from_cells(cells, draft.c, draft.labels))
    entries()["start"] = ""


def _edited(event: Event) -> None:
    draft = current.draft()
    if event["revision"] == current.revision() and event["cells"] != draft.cells:
        current.edit(drafts.from_cells(event["cells"], draft.c, draft.labels), refill_grid=False)


def _pasted(event: Event) -> None:
    _edited(event)  # what was typed just before the paste
    try:
        said = _take_paste(event)
    except InputError as error:
        leave_report("paste", str(error), failed=True)
    else:
        leave_report("paste", said)


def _take_paste(event: Event) -> str:
    """Change the draft, and say how."""
    text = event["text"]
    if names_its_parts(text):
        current.open_draft(drafts.from_file("The paste", text.encode(), {}))
        return "Read the paste as a whole problem."
    draft = current.draft()
    row, column = event["at"]
    # The browser's cells are out of date if the reply to an earlier paste has not reached it.
    cells, said = pasted(draft.cells or event["cells"], text, row, column, mirror=entries()["mirror"])
    current.edit(drafts.from_cells(cells, draft.c, draft.labels))
    return said
