"""Reading a path or an open file within the limit on size; and the one writer of files.

Each file is written whole under another name, and only then takes the place of the old one.
"""

import io
import os
import secrets
import stat
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import IO, Any, BinaryIO

from permqp.formats.containers.opening import BINARY
from permqp.formats.limits import MAX_FILE_MB, check_file_size
from permqp.problem.errors import InputError
from permqp.problem.notation import quoted

_READ_AT_ONCE = 2**20
_OPEN_AS_BINARY = 'Give its path, or open it with mode "rb".'

FileName = str | os.PathLike[str]

_MODE_OF_A_NEW_FILE = 0o666  # less the umask
_PRIVATE = 0o600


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


def check_path(path: object) -> None:
    """Refuse anything else, such as a number, which `open` would take for a file that is open already."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"path must be a path, not {type(path).__name__}.", "path")


def check_writable(path: FileName) -> None:
    """Refuse a bad name now, and not once the work has been done."""
    check_path(path)
    with _explaining(path):
        if not _is_stream(path):
            with _draft_of(Path(os.path.realpath(path)), b""):
                pass


def write_whole(contents: Mapping[FileName, bytes]) -> None:
    """No file is replaced until all have been written, so a full disk or Ctrl-C leaves the old ones as they were."""
    with ExitStack() as cleaning_up:
        drafts = {}
        for path, content in contents.items():
            check_path(path)
            with _explaining(path):
                if _is_stream(path):
                    Path(path).write_bytes(content)
                else:
                    drafts[path] = cleaning_up.enter_context(_draft_of(Path(os.path.realpath(path)), content))
        for path, draft in drafts.items():
            with _explaining(path):
                draft.replace(os.path.realpath(path))  # a symbolic link stays one


def _is_stream(path: FileName) -> bool:
    """A device or a pipe, such as /dev/stdout, holds nothing to lose, and must not be replaced."""
    return Path(path).exists() and not Path(path).is_file()


@contextmanager
def _draft_of(file: Path, content: bytes) -> Iterator[Path]:
    """A file beside this one, with its mode. It is removed afterwards, unless it has been renamed."""
    is_new = not file.exists()
    if not is_new and not os.access(file, os.W_OK):
        raise PermissionError("it is read-only")
    # Not from tempfile, which on Windows tries names almost for ever in a folder that may not be written.
    draft = file.with_name(f".permqp-{secrets.token_hex(8)}")
    opener = partial(os.open, mode=_MODE_OF_A_NEW_FILE if is_new else _PRIVATE)
    try:
        with open(draft, "xb", opener=opener) as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        if not is_new:
            _copy_rights(file.stat(), draft)
        yield draft
    finally:
        draft.unlink(missing_ok=True)


def _copy_rights(old: os.stat_result, draft: Path) -> None:
    if hasattr(os, "chown"):
        with suppress(OSError):  # any member may set the group, but only root the owner
            os.chown(draft, -1, old.st_gid)
            os.chown(draft, old.st_uid, -1)
    draft.chmod(stat.S_IMODE(old.st_mode))


@contextmanager
def _explaining(path: FileName) -> Iterator[None]:
    try:
        if Path(path).is_dir():
            raise IsADirectoryError("it is a folder")
        yield
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"{quoted(path, 200)} cannot be written: {reason}.", "path") from None
