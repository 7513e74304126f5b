"""Uploading a problem, and templates to fill in."""

import streamlit as st

from permqp.dashboard.explore import current
from permqp.dashboard.explore.draft import from_file
from permqp.dashboard.explore.sidebar.report import leave_report, report_of
from permqp.dashboard.widgets.downloads import download
from permqp.dashboard.widgets.markdown import plain
from permqp.dashboard.widgets.uploads import upload_box
from permqp.errors import InputError
from permqp.formats import writing
from permqp.formats.containers.opening import FORMATS
from permqp.problem import Problem
from permqp.wording.notation import quoted

_TEMPLATE = Problem([[4, 1, 0], [1, 3, -1], [0, -1, 5]], [-20, -3, -18], [1, 2, 3], labels=["left", "middle", "right"])


def upload_entry() -> None:
    """The upload box, a word on the last file, and the templates."""
    upload_box(FORMATS, "problem", _uploaded)
    draft = current.draft()
    report = report_of("upload")
    if report and report.failed:
        st.error(plain(report.text))
    elif draft.file:
        st.caption(plain(f"{'Showing' if draft.problem else 'Asking about'} {quoted(draft.file[0])}."))
    elif report:
        st.success(plain(report.text))
    with st.popover("Templates", type="tertiary"):
        download("CSV", "template.csv", lambda: writing.problem_csv(_TEMPLATE))
        download("Excel", "template.xlsx", lambda: writing.workbook_bytes("problem", writing.problem_rows(_TEMPLATE)))
        download("JSON", "template.json", lambda: writing.problem_json(_TEMPLATE))


def _uploaded(name: str, content: bytes) -> None:
    try:
        current.open_draft(from_file(name, content, {}))
    except InputError as error:
        leave_report("upload", f"{quoted(name)} was not read, so the problem below is unchanged. {error}", failed=True)
    else:
        leave_report("upload", f"Read {quoted(name)}.")
