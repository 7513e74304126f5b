"""A page's own data file: an example until the visitor uploads one, which then outlasts visits to other pages."""

from collections.abc import Callable
from copy import copy
from dataclasses import dataclass, replace
from functools import partial
from hashlib import sha256
from typing import cast

import streamlit as st

from permqp.dashboard.widgets.fields import entries
from permqp.dashboard.widgets.question import show_answers
from permqp.dashboard.widgets.transfers import LARGE_BYTES, download, upload_box
from permqp.dashboard.widgets.words import plain
from permqp.formats.questions import Account
from permqp.formats.tables.table import Table
from permqp.problem.errors import Choice, InputError, Question
from permqp.problem.notation import quoted

# From a file's content to its table, with all its columns.
ReadTable = Callable[[bytes, Account], Table]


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


def answers_of(page: str) -> Choice:
    """What the visitor has said about the page's file."""
    return cast(Choice, entries().get(_answers_entry(page), {}))


def answer(page: str, choice: Choice) -> None:
    """Add to those answers. A keyword with no value is taken back."""
    entries()[_answers_entry(page)] = {
        key: value for key, value in (answers_of(page) | choice).items() if value not in ("", [])
    }


def _answers_entry(page: str) -> str:
    return f"answers_{page}_{data_files()[page].upload}"


def data_file(page: str, label: str, example: Callable[[], bytes], read_table: ReadTable) -> DataFile:
    """Draw the upload box and say which file is shown. Gives that file."""
    files = data_files()
    if page not in files:
        files[page] = DataFile(name="", content=example(), upload="")
    current = files[page]

    def uploaded(name: str, content: bytes) -> None:
        files[page] = DataFile(name, content, upload=sha256(content).hexdigest()[:16])
        found = columns_of(page, read_table) if len(content) > LARGE_BYTES else []
        if isinstance(found, InputError) and not isinstance(found, Question):
            files[page] = replace(files[page], content=b"", refusal=str(found))

    upload_box(label, page, uploaded)
    if current.upload:
        doing = "Not showing" if current.refusal else "Showing"
        st.caption(plain(f"{doing} {quoted(current.name)}."))
    else:
        download("Showing a made-up example", f"{page}-example.csv", example, quiet=True)
    return current


def answers_entry(page: str) -> None:
    """Draw the answers so far, and the button that takes them back."""
    show_answers(answers_of(page), partial(entries().pop, _answers_entry(page), None))


def columns_of(page: str, read_table: ReadTable) -> list[str] | InputError:
    """What answers call the columns of the page's file; or why it has none. It is read once for each set of answers."""
    key = (data_files()[page].upload, data_files()[page].refusal, answers_of(page))
    read_for, found = st.session_state.get(f"columns_{page}", (None, []))
    if read_for != key:
        try:
            table = read_table(data_files()[page].opened(), Account(answers_of(page)))
            found = list(map(table.key, range(table.width)))
        except InputError as error:
            found = copy(error)  # without its traceback, which holds all that was read
        st.session_state[f"columns_{page}"] = (key, found)
    return cast(list[str] | InputError, found)
