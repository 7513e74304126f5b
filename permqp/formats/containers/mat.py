"""MATLAB's mat files.

SciPy's reader can crash the interpreter on a damaged file, which would take a whole class's server with it.
So it runs in a process of its own, which hands the arrays back as an npz.
"""

import io
import struct
import subprocess
import sys
import zlib
from typing import Any

import numpy as np

from permqp.errors import InputError
from permqp.formats.containers.npz import NamedArrays, check_shape, plain_array
from permqp.formats.limits import check_unpacked_size
from permqp.formats.text.names import part_named

_COMPRESSED = 15  # the type of a compressed element
_REFUSED = 65  # the exit code that goes with a message
_SECONDS = 60


def read_mat(data: bytes) -> NamedArrays:
    check_unpacked_size(_unpacked_size(data))
    code = f"import sys; sys.path[:] = sys.argv[1:]; import {__name__} as mat; mat.convert()"
    command = [sys.executable, "-c", code, *sys.path]
    done = subprocess.run(command, input=data, capture_output=True, timeout=_SECONDS, check=False)
    if done.returncode == _REFUSED:
        raise InputError(done.stdout.decode())
    if done.returncode:
        raise InputError("The mat file is damaged and cannot be read.")
    with np.load(io.BytesIO(done.stdout)) as arrays:
        named = [(name, arrays.get(str(k))) for k, name in enumerate(arrays["names"].tolist())]
    return [(name, array.tolist() if part_named(name) == "labels" else array) for name, array in named]


def convert() -> None:
    """The other process: a mat file on standard input, an npz or a message on standard output."""
    try:
        named = _load(sys.stdin.buffer.read())
    except InputError as error:
        sys.stdout.buffer.write(str(error).encode())
        sys.exit(_REFUSED)
    parts: dict[str, Any] = {str(k): array for k, (_, array) in enumerate(named) if array is not None}
    np.savez(output := io.BytesIO(), names=[name for name, _ in named], **parts)
    sys.stdout.buffer.write(output.getvalue())


def _load(data: bytes) -> NamedArrays:
    import scipy.io

    stream: Any = io.BytesIO(data)
    listing = scipy.io.whosmat(stream)
    for name, shape, _ in listing:
        if part_named(name):
            check_shape(name, shape)
    wanted = [name for name, _, _ in listing if part_named(name)]
    arrays: Any = scipy.io.loadmat(stream, variable_names=wanted, spmatrix=False)
    return [(name, plain_array(name, arrays[name]) if name in wanted else None) for name, _, _ in listing]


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
