"""The search as a whole: hand out tasks, take in their outcomes, and keep the global bound."""

import uuid
from collections.abc import Callable, Generator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack
from typing import Any

import numpy as np

from permqp.arrays import Floats
from permqp.methods.branch.pool import Pool
from permqp.methods.branch.task import Outcome, Task, perform, release_workspace, whole_tree
from permqp.methods.branch.workspace import Tree, most_threads, padded
from permqp.methods.run import Run
from permqp.notation import counted
from permqp.prepare.prepared import Prepared

# Effort is counted from the arithmetic done, in rough nanoseconds. Unlike time, it is the same on every run.
TASK_EFFORT = 20_000_000
_FIRST_EFFORT = 500_000
_REMOTE_FACTOR = 5  # tasks that cross a network are made longer, to pay for the trip
_BATCH = 32
_ATTEMPTS = 3


def branch_and_bound(run: Run, start: Floats) -> Generator[int, None, None]:
    """Search until the pool is empty, yielding the effort of each task as it ends."""
    options = run.options
    tree, search_id, pool = tree_of(run.prepared), uuid.uuid4().hex, Pool()
    pool.add([whole_tree(start, run.bound)])
    running: dict[Future[Outcome], Task] = {}
    effort, failures = _FIRST_EFFORT, 0
    workers = options.workers if options.executor else min(options.workers, most_threads(tree))
    if workers < options.workers:
        run.notes.append(f"To bound its memory at this size, the search used {counted(workers, 'thread')}.")
    with ExitStack() as cleanup:
        executor = options.executor or _own_executor(workers, cleanup)
        cleanup.callback(lambda: [future.cancel() for future in running])
        # A spare task in the queue keeps each worker busy while its last outcome is taken in.
        slots = 1 if isinstance(executor, _Inline) else workers + 1
        while pool or running:
            while pool and len(running) < slots and (nodes := _nodes_allowed(run, running)) > 0:
                if subtrees := pool.take(min(_BATCH, 1 + len(pool) // (2 * slots)), run.cutoff):
                    task = Task(search_id, tree, subtrees, run.cutoff, run.margin, effort, nodes)
                    running[executor.submit(perform, task)] = task
                    effort = min(effort * 5 // 4, TASK_EFFORT * (_REMOTE_FACTOR if options.executor else 1))
            spent = 0
            for future in wait(running, timeout=0.05, return_when=FIRST_COMPLETED).done:
                task = running.pop(future)
                if future.cancelled() or future.exception():
                    # Nothing of a lost task is believed: its subtrees are open again.
                    failures += 1
                    if failures >= _ATTEMPTS * slots:
                        future.result()
                    pool.add(task.subtrees)
                    continue
                outcome, failures = future.result(), 0
                if outcome.best is not None:
                    run.offer(outcome.best)
                run.work += outcome.nodes
                spent += outcome.effort
                pool.add(outcome.still_open)
            in_flight = (subtree.bound for task in running.values() for subtree in task.subtrees)
            run.raise_bound(min([pool.bound, run.cutoff, *in_flight]))
            yield spent


def tree_of(prepared: Prepared) -> Tree:
    form, polytope = prepared.form, prepared.polytope
    values = polytope.vertex(polytope.rising)
    # Both conditions need hold only to within a small part of the rounding allowance.
    lopsided = np.linalg.norm(values + values[::-1]) * (prepared.highest - prepared.lowest) + np.linalg.norm(form.q)
    mirrored = (
        polytope.m == 1
        and np.array_equal(polytope.counts, polytope.counts[::-1])
        and 2 * lopsided * np.linalg.norm(values) <= prepared.rounding / 4
    )
    kinds, rising = np.ascontiguousarray(polytope.kinds), polytope.rising.astype(np.int16)
    spare = padded(len(form.q)) - len(form.q)
    R = np.pad(form.R, ((0, 0), (0, spare))) if spare else np.ascontiguousarray(form.R)
    return Tree(R, form.q, kinds, rising, prepared.lowest, prepared.highest, bool(mirrored))


def _nodes_allowed(run: Run, running: dict[Future[Outcome], Task]) -> int:
    promised = sum(task.nodes for task in running.values())
    return int(min(run.options.work_limit - run.work - promised, 10**6))


class _Inline(Executor):
    """Runs each task at once, on the caller's thread."""

    def submit(self, function: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        future: Future[Any] = Future()
        future.set_result(function(*args, **kwargs))
        return future


def _own_executor(workers: int, cleanup: ExitStack) -> Executor:
    if workers > 1:
        return cleanup.enter_context(ThreadPoolExecutor(workers, thread_name_prefix="permqp-search"))
    cleanup.callback(release_workspace)
    return _Inline()
