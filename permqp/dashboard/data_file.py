"""A page's own data file: an example until the visitor uploads one, which then outlasts visits to other pages."""

from collections.abc import Callable
from dataclasses import dataclass

import streamlit as st

from permqp.dashboard.downloads import download
from permqp.dashboard.text import plain
from permqp.formats.limits import MAX_FILE_MB
from permqp.notation import quoted


@dataclass(frozen=True)
class DataFile:
    """``number`` counts the uploads; widgets that describe one file put it in their keys."""

    name: str
    content: bytes
    number: int


def data_file(page: str, label: str, example: Callable[[], bytes]) -> DataFile:
    slot = f"{page}_file"
    if slot not in st.session_state:
        st.session_state[slot] = DataFile("", example(), 0)
    current: DataFile = st.session_state[slot]
    key = f"{page}_upload_{current.number}"

    def uploaded() -> None:
        if file := st.session_state[key]:
            st.session_state[slot] = DataFile(file.name, file.getvalue(), current.number + 1)

    st.file_uploader(label, key=key, on_change=uploaded, max_upload_size=MAX_FILE_MB)
    if current.number:
        st.caption(plain(f"Showing {quoted(current.name)}."))
    else:
        download("Showing a made-up example", f"{page}-example.csv", example, quiet=True)
    return current
