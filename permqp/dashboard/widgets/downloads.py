"""Download buttons. A file is made only when its button is pressed."""

from collections.abc import Callable

import streamlit as st

from permqp.formats.writing import csv_text, workbook_bytes


def download(label: str, file_name: str, make: Callable[[], str | bytes], *, quiet: bool = False) -> None:
    """``make`` gives the file's content. A ``quiet`` button has no frame."""
    icon = ":material/download:"
    st.download_button(label, make, file_name, icon=icon, on_click="ignore", type="tertiary" if quiet else "secondary")


def download_table(label: str, name: str, rows: Callable[[], list[list[object]]]) -> None:
    """Two buttons for the same rows: as CSV and as xlsx."""
    with st.container(horizontal=True):
        download(f"{label} (CSV)", f"{name}.csv", lambda: csv_text(rows()))
        download(f"{label} (xlsx)", f"{name}.xlsx", lambda: workbook_bytes(name, rows()))
