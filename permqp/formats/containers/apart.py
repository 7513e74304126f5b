"""Reading a file in a process of its own.

Compiled readers can crash the interpreter on a damaged file, which would take a whole class's server with it. The two
processes talk through files in a temporary folder, and never through standard output, where a site's start-up code may
print whatever it likes.
"""

import os
import pickle
import subprocess
import sys
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import TypeVar, cast

from permqp.problem.errors import InputError
from permqp.problem.notation import quoted

Content = TypeVar("Content")

_SECONDS = 60
_MOST_BYTES = 2 * 10**9  # a small ods file can ask for a cell to be repeated without end
# The files in the folder.
_JOB = "job"
_STARTED = "started"  # tells a crash on the user's file from a process that never came to it
_OUTCOME = "outcome"


def read_apart(container: str, read: Callable[[bytes], Content], data: bytes) -> Content:
    """What ``read`` gives, or the `InputError` that it raises."""
    code = f"import sys; sys.path[:] = sys.argv[2:]; import {__name__} as apart; apart.perform(sys.argv[1])"
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}  # each thread's buffer would count against the memory
    try:
        with tempfile.TemporaryDirectory(prefix="permqp-") as name:
            folder = Path(name)
            (folder / _JOB).write_bytes(pickle.dumps(partial(read, data)))
            command = [sys.executable, "-W", "ignore", "-c", code, name, *sys.path]
            done = subprocess.run(
                command, input=b"", capture_output=True, timeout=_SECONDS, check=False, env=environment
            )
            last_words = done.stderr.decode(errors="replace").strip().rpartition("\n")[-1]
            complaint = last_words or f"exit code {done.returncode}"
            if not (folder / _STARTED).exists():
                raise OSError(complaint)
            if done.returncode:  # the fault may be the library's, and then only its own words show that
                raise InputError(
                    f"The {container} file cannot be read: it may be damaged, encrypted or too large "
                    f"({quoted(complaint, 120)})."
                )
            outcome = pickle.loads((folder / _OUTCOME).read_bytes())
    except OSError as error:
        raise InputError(
            f"The {container} file is read by a second Python process, in a temporary folder, and that failed: "
            f"{quoted(error, 120)}. Save the data as CSV instead."
        ) from None
    if isinstance(outcome, InputError):
        raise outcome
    return cast(Content, outcome)


def perform(name: str) -> None:
    """The other process. Loading the job imports its library."""
    folder = Path(name)
    job = pickle.loads((folder / _JOB).read_bytes())
    (folder / _STARTED).touch()
    with suppress(ImportError, ValueError):  # Windows has no such limit, and a site's own may be lower
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (_MOST_BYTES, _MOST_BYTES))
    try:
        outcome = job()
    except InputError as error:
        outcome = error
    (folder / _OUTCOME).write_bytes(pickle.dumps(outcome))
