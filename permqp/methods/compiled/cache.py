"""Machine code on disk. It must never outlive its source, and nothing that goes wrong with it may fail a solve.

Numba's own cache looks only at the file of a kernel's entry point, and pip leaves it behind on an upgrade. A mended
helper would then never run. So the files here are named for the sources of all the methods.
"""

import hashlib
import logging
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from numba.core import caching

_NO_FOLDER = "No folder can hold the compiled search, so each process compiles it again. Set NUMBA_CACHE_DIR to one."
_numba: Any = caching


def cache_for(function: Callable[..., Any]) -> Any:
    try:
        return _Cache(function)
    except (RuntimeError, OSError):
        _say_once(_NO_FOLDER)
        return _numba.NullCache()


class _Cache(_numba.FunctionCache):  # type: ignore[misc]
    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        self._family = f"{function.__name__}-{self._impl.filename_base.rpartition('.')[2]}-"  # one for each Python
        self._stem = self._family + _digest()
        self._cache_file = _numba.IndexDataCacheFile(self.cache_path, self._stem, _digest())

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except Exception:  # a damaged file can raise nearly anything
            self._remove(lambda name: name.startswith(self._stem))
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        self._remove(lambda name: not name.startswith(self._stem))
        try:
            super().save_overload(signature, compiled)
        except Exception:  # a full disk, or a damaged index that could not be removed
            _say_once(_NO_FOLDER)

    def _remove(self, chosen: Callable[[str], bool]) -> None:
        with suppress(OSError):
            for path in Path(self.cache_path).glob(f"{self._family}*.nb[ic]"):
                if chosen(path.name):
                    path.unlink()


@cache
def _digest() -> str:
    sources = sorted(Path(__file__).parent.parent.rglob("*.py"))
    if not sources:
        raise OSError("Without the sources, nothing tells whether the cache is out of date.")
    return hashlib.sha256(b"\0".join(path.read_bytes() for path in sources)).hexdigest()[:20]


@cache
def _say_once(text: str) -> None:
    logging.getLogger("permqp").warning(text)
