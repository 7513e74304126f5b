"""Opening a file as text or as tables, or saying why it cannot be opened."""

from collections.abc import Iterator
from contextlib import contextmanager

from permqp.errors import InputError
from permqp.formats.containers.delimited import split_rows
from permqp.formats.containers.workbook import read_sheets
from permqp.formats.limits import archive_names, check_file_size
from permqp.formats.text.decoding import decoded
from permqp.formats.text.numbers import Rows
from permqp.notation import quoted

_UNREAD_KINDS = {
    b"\xd0\xcf\x11\xe0": "This is an old or encrypted Excel file. Save it as xlsx or CSV.",
    b"MATLAB 7.3": "This mat file is in version 7.3. Save it with save(…, '-v7').",
    b"\x93NUMPY": "An npy file holds only one array. Use numpy.savez(file, N=N, B=B, gamma=gamma).",
}


def read_tables(data: bytes, notes: list[str]) -> dict[str, Rows]:
    """Any workbook or delimited text, as rows of cells by the name of the sheet."""
    if not data.startswith(b"PK\x03\x04"):
        return {"": split_rows(text_of(data, notes))}
    with opening("xlsx"):
        if not any(name.startswith("xl/") for name in archive_names(data)):
            raise InputError("This archive is not an xlsx or npz file. Save the table as xlsx or CSV.")
        return dict(read_sheets(data))


def text_of(data: bytes, notes: list[str]) -> str:
    check_file_size(len(data))
    for start, advice in _UNREAD_KINDS.items():
        if data.startswith(start):
            raise InputError(advice)
    text = decoded(data, notes)
    if not text.strip():
        raise InputError("The file is empty.")
    return text


@contextmanager
def opening(kind: str) -> Iterator[None]:
    """Libraries raise all manner of errors on a damaged file."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        raise InputError(f"The {kind} file is damaged and cannot be read ({quoted(error, 80)}).") from None
