"""The bytes of a path or of an open file, within the limit on size."""

import io
import os
from pathlib import Path
from typing import IO, Any, BinaryIO

from permqp.errors import InputError
from permqp.formats.containers.opening import BINARY
from permqp.formats.limits import MAX_FILE_MB, check_file_size
from permqp.wording.notation import quoted

_READ_AT_ONCE = 2**20
_OPEN_AS_BINARY = 'Give its path, or open it with mode "rb".'


def file_bytes(path: str | os.PathLike[str]) -> bytes:
    """The content of the file at a path. A device or a pipe, which states no size, is held to the limit too."""
    if "\x00" in str(path):
        raise InputError(f"{quoted(path, 200)} cannot be read: no file can have this name.")
    try:
        check_file_size(Path(path).stat().st_size)
        with Path(path).open("rb") as stream:
            return stream_bytes(stream)
    except OSError as error:
        raise InputError(f"{quoted(path, 200)} cannot be read: {error.strerror}.") from None


def stream_bytes(stream: BinaryIO) -> bytes:
    """All of a buffered binary stream. It is read only once, since a terminal would wait again after its end."""
    data = stream.read(MAX_FILE_MB * 10**6 + 1)
    check_file_size(len(data))
    return data


def open_file_bytes(file: IO[Any]) -> bytes:
    """The rest of a caller's binary or text file, which is left open. Text is given as UTF-8."""
    if not callable(getattr(file, "read", None)):
        raise InputError(
            f"path must be a path or an open file, not {type(file).__name__}. "
            "Wrap content that is in memory in io.BytesIO or io.StringIO.",
            "path",
        )
    if getattr(file, "closed", False):
        raise InputError("The file is closed. Load it while it is open, or give its path.", "path")
    try:
        data = _to_the_end(file)
    except InputError:
        raise
    except UnicodeError as error:
        encoding = getattr(file, "encoding", None) or "Unicode"
        raise InputError(f"The file is not valid {encoding} text. {_OPEN_AS_BINARY}", "path") from error
    except io.UnsupportedOperation:
        raise InputError(f"The file is not open for reading. {_OPEN_AS_BINARY}", "path") from None
    except (OSError, EOFError, TypeError, ValueError) as error:
        raise InputError(f"The file cannot be read: {quoted(error, 120)}.", "path") from error
    if not data:
        raise InputError("The file is empty, or stands at its end. To read it from its start, call seek(0).", "path")
    return data


def _to_the_end(file: IO[Any]) -> bytes:
    """In pieces, since one read of an unbuffered file may give only a part of it."""
    data = bytearray()
    is_text = False
    while piece := file.read(_READ_AT_ONCE):
        is_text = isinstance(piece, str)
        data += piece.encode() if is_text else piece
        check_file_size(len(data))
    if piece is None:
        raise InputError("The file does not block, and has not come to its end. Read it into io.BytesIO first.", "path")
    content = bytes(data)
    if is_text and content.startswith(BINARY):  # decoding has changed its bytes, so it would seem damaged
        raise InputError(f"The file was opened as text, but is not text. {_OPEN_AS_BINARY}", "path")
    return content
