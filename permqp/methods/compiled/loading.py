"""Loading the compiled kernels, and compiling them on first use. Nothing here imports Numba until asked."""

import logging
import threading
import time
from concurrent.futures import Future, wait
from dataclasses import replace

import numpy as np

from permqp.methods.branch.search import tree_of
from permqp.methods.branch.task import Task, perform, whole_tree
from permqp.methods.run import Halt, Run
from permqp.methods.tabu.search import new_walk
from permqp.prepare.prepared import prepare
from permqp.problem import Problem
from permqp.result import Status

ANNOUNCEMENT = "Compiling the search for this machine. This happens once, and is not counted in the time limit."

_lock = threading.Lock()
_loading: list[Future[None]] = []
_compiling = threading.Event()


def load_in_background() -> Future[None]:
    with _lock:
        if not _loading:
            _loading.append(Future())
            threading.Thread(target=_load, args=(_loading[0],), name="permqp-compile", daemon=True).start()
        return _loading[0]


def wait_for_kernels(run: Run) -> None:
    """The run's clock stands still meanwhile, but it can be stopped."""
    loading, began, announced = load_in_background(), time.perf_counter(), False
    paused = run.progress()
    try:
        while not wait([loading], timeout=0.05).done:
            if _compiling.is_set() and not announced:
                logging.getLogger("permqp").warning(ANNOUNCEMENT)
                paused, announced = replace(paused, phase="compile"), True
            if run.options.callback and run.options.callback(paused):
                raise Halt(Status.STOPPED)
    finally:
        run.started += time.perf_counter() - began
    loading.result()


def _load(loading: Future[None]) -> None:
    try:
        _call_each_kernel()
    except BaseException as error:  # raised again in each run that waits
        loading.set_exception(error)
    else:
        loading.set_result(None)


def _call_each_kernel() -> None:
    from numba.core import event

    from permqp.methods.tabu.kernel import walk_on

    class Notice(event.Listener):
        def on_start(self, event: object) -> None:
            _compiling.set()

        def on_end(self, event: object) -> None:
            pass

    prepared = prepare(Problem(np.tri(3), np.zeros(3), [1, 2, 4]))
    with event.install_listener("numba:compile", Notice()):
        walk_on(prepared.form.R, new_walk(prepared, np.random.default_rng(0)), 0, 0, 0, 0.0, 0.0, 0.0)
        perform(Task("warm-up", tree_of(prepared), [whole_tree(np.zeros(3), 0.0)], 1.0, 0.0, 1, 1))
