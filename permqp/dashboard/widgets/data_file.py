"""A page's own data file: an example until the visitor uploads one, which then outlasts visits to other pages."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from hashlib import sha256
from typing import cast

import streamlit as st

from permqp.dashboard.widgets.downloads import download
from permqp.dashboard.widgets.markdown import plain
from permqp.dashboard.widgets.uploads import LARGE_BYTES, upload_box
from permqp.errors import InputError
from permqp.formats.account import Account
from permqp.formats.data.source import open_data
from permqp.wording.notation import quoted


@dataclass(frozen=True)
class DataFile:
    """``upload`` names the content, and is empty for the example. Entries about one file have it in their names.

    Of a large file that cannot be opened, or that a reload has lost, only the ``refusal`` is kept.
    """

    name: str
    content: bytes
    upload: str
    refusal: str = ""

    def opened(self) -> bytes:
        """The content; or the refusal, as an `InputError`."""
        if self.refusal:
            raise InputError(self.refusal)
        return self.content


def data_files() -> dict[str, DataFile]:
    """The visitor's file on each page that takes one, by the page's name."""
    return cast(dict[str, DataFile], st.session_state.setdefault("data_files", {}))


def data_file(page: str, label: str, example: Callable[[], bytes]) -> DataFile:
    """Draw the upload box and say which file is shown. Gives that file."""
    files = data_files()
    if page not in files:
        files[page] = DataFile(name="", content=example(), upload="")
    current = files[page]

    def uploaded(name: str, content: bytes) -> None:
        files[page] = _emptied_if_refused(DataFile(name, content, upload=sha256(content).hexdigest()[:16]))

    upload_box(label, page, uploaded)
    if current.upload:
        doing = "Not showing" if current.refusal else "Showing"
        st.caption(plain(f"{doing} {quoted(current.name)}."))
    else:
        download("Showing a made-up example", f"{page}-example.csv", example, quiet=True)
    return current


def _emptied_if_refused(file: DataFile) -> DataFile:
    if len(file.content) <= LARGE_BYTES:
        return file
    try:
        open_data(file.content, Account())
    except InputError as error:
        return replace(file, content=b"", refusal=str(error))
    return file
