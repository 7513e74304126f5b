"""Downloads, each made only when its button is pressed; and uploads, each held no longer than the page needs it."""

import gc
from collections.abc import Callable

import streamlit as st
from streamlit.typing import UploadedFile

from permqp.dashboard.widgets.streamlit_internals import free_uploads
from permqp.formats.limits import MAX_FILE_MB
from permqp.formats.writing import csv_text, workbook_bytes

LARGE_BYTES = 1_000_000


def download(label: str, file_name: str, make: Callable[[], str | bytes], *, quiet: bool = False) -> None:
    """``make`` gives the file's content. A ``quiet`` button has no frame."""
    icon = ":material/download:"
    st.download_button(label, make, file_name, icon=icon, on_click="ignore", type="tertiary" if quiet else "secondary")


def download_table(label: str, name: str, rows: Callable[[], list[list[object]]]) -> None:
    """Two buttons for the same rows: as CSV and as xlsx."""
    with st.container(horizontal=True):
        download(f"{label} (CSV)", f"{name}.csv", lambda: csv_text(rows()))
        download(f"{label} (xlsx)", f"{name}.xlsx", lambda: workbook_bytes(name, rows()))


def upload_box(label: str, name: str, take: Callable[[str, bytes], None]) -> None:
    """``take`` gets the file's name and content.

    A new key then empties the box, so that a file's name never stands beside a problem that it did not give.
    """
    so_far = st.session_state.get("uploads", 0)
    key = f"upload_{name}_{so_far}"

    def arrived() -> None:
        file = st.session_state[key]
        if not isinstance(file, UploadedFile):  # the browser may name a file that is gone
            return
        try:
            take(file.name, file.getvalue())
        finally:
            st.session_state["uploads"] = so_far + 1
            file.close()
            free_uploads()
            if file.size > LARGE_BYTES:
                gc.collect()  # a refusal's traceback is a cycle, and holds all that was read

    st.file_uploader(label, key=key, on_change=arrived, max_upload_size=MAX_FILE_MB)
