"""MATLAB's mat files.

SciPy's reader can crash the interpreter on a damaged file, which would take a whole class's server with it.
So it runs in a process of its own, which hands the problem back as an npz.
"""

import io
import struct
import subprocess
import sys
import zlib
from typing import Any

import numpy as np

from permqp.errors import InputError
from permqp.formats.containers.npz import check_shape, from_arrays
from permqp.formats.limits import check_unpacked_size
from permqp.formats.text.names import part_named
from permqp.problem import Problem

_COMPRESSED = 15  # the type of a compressed element
_REFUSED = 65  # the exit code that goes with a message
_SECONDS = 60


def read_mat(data: bytes) -> Problem:
    check_unpacked_size(_unpacked_size(data))
    code = f"import sys; sys.path[:] = sys.argv[1:]; import {__name__} as mat; mat.convert()"
    command = [sys.executable, "-c", code, *sys.path]
    done = subprocess.run(command, input=data, capture_output=True, timeout=_SECONDS, check=False)
    if done.returncode == _REFUSED:
        raise InputError(done.stdout.decode())
    if done.returncode:
        raise InputError("The mat file is damaged and cannot be read.")
    with np.load(io.BytesIO(done.stdout)) as parts:
        labels, notes = parts["labels"].tolist() or None, parts["notes"].tolist()
        return Problem(parts["N"], parts["B"], parts["gamma"], parts["c"], labels=labels, notes=notes)


def convert() -> None:
    """The other process: a mat file on standard input, an npz or a message on standard output."""
    try:
        problem = _load(sys.stdin.buffer.read())
    except InputError as error:
        sys.stdout.buffer.write(str(error).encode())
        sys.exit(_REFUSED)
    parts: dict[str, Any] = vars(problem) | {"labels": problem.labels or ()}
    np.savez(output := io.BytesIO(), **parts)
    sys.stdout.buffer.write(output.getvalue())


def _load(data: bytes) -> Problem:
    import scipy.io

    stream: Any = io.BytesIO(data)
    listing = scipy.io.whosmat(stream)
    for name, shape, _ in listing:
        if part_named(name):
            check_shape(name, shape)
    wanted = [name for name, _, _ in listing if part_named(name)]
    arrays: Any = scipy.io.loadmat(stream, variable_names=wanted, spmatrix=False)
    return from_arrays([(name, arrays.get(name)) for name, _, _ in listing], [])


def _unpacked_size(data: bytes) -> int:
    """Inflate each compressed variable in pieces, counting the bytes and keeping none."""
    order = "<" if data[126:128] == b"IM" else ">"
    offset, total = 128, 0
    while offset + 8 <= len(data):
        kind, length = struct.unpack_from(f"{order}II", data, offset)
        packed, offset = data[offset + 8 : offset + 8 + length], offset + 8 + length
        inflater = zlib.decompressobj()
        while kind == _COMPRESSED and packed and not inflater.eof:
            total += len(inflater.decompress(packed, 10**7))
            check_unpacked_size(total)
            packed = inflater.unconsumed_tail
    return total
