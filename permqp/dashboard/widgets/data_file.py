"""A page's own data file: an example until the visitor uploads one, which then outlasts visits to other pages."""

from collections.abc import Callable
from dataclasses import dataclass
from secrets import token_hex
from typing import cast

import streamlit as st

from permqp.dashboard.widgets.downloads import download
from permqp.dashboard.widgets.markdown import plain
from permqp.formats.limits import MAX_FILE_MB
from permqp.notation import quoted


@dataclass(frozen=True)
class DataFile:
    """``upload`` is unique, and empty for the example; entries that describe one file put it in their names."""

    name: str
    content: bytes
    upload: str


def data_files() -> dict[str, DataFile]:
    return cast(dict[str, DataFile], st.session_state.setdefault("data_files", {}))


def data_file(page: str, label: str, example: Callable[[], bytes]) -> DataFile:
    files = data_files()
    if page not in files:
        files[page] = DataFile("", example(), "")
    current = files[page]
    key = f"{page}_upload_{current.upload}"

    def uploaded() -> None:
        if file := st.session_state[key]:
            files[page] = DataFile(file.name, file.getvalue(), token_hex(8))

    st.file_uploader(label, key=key, on_change=uploaded, max_upload_size=MAX_FILE_MB)
    if current.upload:
        st.caption(plain(f"Showing {quoted(current.name)}."))
    else:
        download("Showing a made-up example", f"{page}-example.csv", example, quiet=True)
    return current
