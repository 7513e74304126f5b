"""Keeping BLAS to one thread. This is the only module that uses threadpoolctl."""

import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache
from typing import Any


@dataclass(frozen=True, eq=False)
class _Limit:
    """A library that is held to one thread: for one ``thread`` of ours, or if that is None, for the whole process."""

    library: Any
    threads_before: int
    thread: int | None


_lock = threading.Lock()
_holders: dict[object, int] = {}  # each block of `one_blas_thread` that is running, with its thread
_limits: list[_Limit] = []

if hasattr(os, "register_at_fork"):  # a child must not inherit the lock from a thread that it does not have
    os.register_at_fork(before=_lock.acquire, after_in_parent=_lock.release, after_in_child=_lock.release)


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """On busy cores, BLAS's threads wait for each other, and small products take a hundred times as long.

    The setting is usually the whole process's. So the first block to begin makes it, and the last to end undoes it.
    """
    holder = object()
    thread = threading.get_ident()
    try:
        with _lock:
            _holders[holder] = thread
            _impose_limits(thread)
        yield
    finally:
        with _lock:
            _holders.pop(holder, None)
            _lift_limits(thread)


def _impose_limits(thread: int) -> None:
    for library in _blas_libraries(len(sys.modules)):
        threads = library.num_threads
        if threads is None or threads <= 1:  # None: it does not say, so its setting could not be put back
            continue
        is_per_thread = library.internal_api == "mkl" or getattr(library, "threading_layer", "") == "openmp"
        _limits.append(_Limit(library, threads, thread if is_per_thread else None))
        _set_threads(library, 1)


def _lift_limits(thread: int) -> None:
    for limit in list(_limits):
        if _may_lift(limit, thread):
            _limits.remove(limit)
            _set_threads(limit.library, limit.threads_before)


def _may_lift(limit: _Limit, thread: int) -> bool:
    if limit.thread is None:
        return not _holders
    return limit.thread == thread and thread not in _holders.values()


def _set_threads(library: Any, count: int) -> None:
    """From threadpoolctl 3.8, the first thread to set OpenBLAS shuts out all others: our own, and the caller's.

    Its private method has no such rule. Where that is missing, the public one serves.
    """
    set_threads = getattr(library, "_real_set_num_threads", library.set_num_threads)
    set_threads(count)


@lru_cache(maxsize=1)
def _blas_libraries(modules: int) -> list[Any]:
    """Looked for again when the number of ``modules`` changes, since an import may bring a BLAS of its own."""
    from threadpoolctl import ThreadpoolController

    return list(ThreadpoolController().select(user_api="blas").lib_controllers)
