"""Writing a file whole, or not at all."""

import os
import secrets
import tempfile
from pathlib import Path

from permqp.errors import InputError
from permqp.wording.notation import quoted


def check_path(path: object) -> None:
    """Refuse anything else, such as a number, which `open` would take for a file that is open already."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"path must be a path, not {type(path).__name__}.", "path")


def checked_destination(path: str | os.PathLike[str]) -> Path:
    """The file to write, behind any link. A bad name is refused now, and not once the proof has been found."""
    check_path(path)
    try:
        destination = Path(os.path.realpath(path))
        is_something_else = destination.exists() and not destination.is_file()
        with tempfile.TemporaryFile(dir=destination.parent):
            pass
    except (OSError, ValueError) as error:
        raise _cannot_be_written(path, error) from None
    if is_something_else:
        raise InputError(f"{quoted(path, 200)} cannot be written: it is a folder or a device.", "path")
    return destination


def write_whole(content: bytes, destination: Path) -> None:
    """Under another name first. Renaming takes no time, so nobody can see a part of it."""
    unfinished = destination.with_name(f".permqp-{secrets.token_hex(8)}")
    try:
        with unfinished.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        unfinished.replace(destination)
    except OSError as error:
        raise _cannot_be_written(destination, error) from None
    finally:
        unfinished.unlink(missing_ok=True)


def _cannot_be_written(path: object, error: Exception) -> InputError:
    reason = getattr(error, "strerror", None) or error
    return InputError(f"{quoted(path, 200)} cannot be written: {reason}.", "path")
