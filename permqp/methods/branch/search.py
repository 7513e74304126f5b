"""The search as a whole: hand out tasks, take in their outcomes, and keep the global bound."""

import uuid
from collections.abc import Generator
from contextlib import closing

import numpy as np

from permqp.arrays import Floats
from permqp.methods.branch.pool import Pool
from permqp.methods.branch.task import Task, whole_tree
from permqp.methods.branch.workers import Workers
from permqp.methods.branch.workspace import Tree, most_threads, padded
from permqp.methods.run import Run
from permqp.notation import counted
from permqp.prepare.prepared import Prepared

# Effort is counted from the arithmetic done, in rough nanoseconds. Unlike time, it is the same on every run.
TASK_EFFORT = 20_000_000
_FIRST_EFFORT = 500_000
_REMOTE_FACTOR = 5  # tasks that cross a network are made longer, to pay for the trip
_BATCH = 32


def branch_and_bound(run: Run, start: Floats) -> Generator[int, None, None]:
    """Search until the pool is empty, yielding the effort of each task as it ends."""
    options = run.options
    tree, search_id, pool = tree_of(run.prepared), uuid.uuid4().hex, Pool()
    pool.add([whole_tree(start, run.bound)])
    effort = _FIRST_EFFORT
    count = options.workers if options.executor else min(options.workers, most_threads(tree))
    if count < options.workers:
        run.notes.append(f"To bound its memory at this size, the search used {counted(count, 'thread')}.")
    with closing(Workers(count, options.executor, run.notes)) as workers:
        while pool or workers.tasks:
            while pool and len(workers.tasks) < workers.slots and (nodes := _nodes_allowed(run, workers.tasks)) > 0:
                if subtrees := pool.take(min(_BATCH, 1 + len(pool) // (2 * workers.slots)), run.cutoff):
                    workers.submit(Task(search_id, tree, subtrees, run.cutoff, run.margin, effort, nodes))
                    effort = min(effort * 5 // 4, TASK_EFFORT * (_REMOTE_FACTOR if workers.are_remote else 1))
            spent = 0
            for task, outcome in workers.returned():
                if outcome is None:  # nothing of a lost task is believed: its subtrees are open again
                    pool.add(task.subtrees)
                    continue
                if outcome.best is not None:
                    run.offer(outcome.best)
                run.work += outcome.nodes
                spent += outcome.effort
                pool.add(outcome.still_open)
            in_flight = (subtree.bound for task in workers.tasks for subtree in task.subtrees)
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


def _nodes_allowed(run: Run, running: list[Task]) -> int:
    return int(min(run.options.work_limit - run.work - sum(task.nodes for task in running), 10**6))
