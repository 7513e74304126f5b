"""The search is four kernels: for numbers or for vectors, and with own shifts or without. A tiny task loads each."""

from dataclasses import replace

import numpy as np

from permqp.methods.branch.task import Task, equal_prices, perform, whole_tree
from permqp.methods.branch.workspace import kernel_form
from permqp.methods.compiled.loading import Loading, load_in_background, wait_for
from permqp.methods.run import Run
from permqp.prepare.prepared import prepare
from permqp.problem import Problem


def load_search(*, vectors: bool, own_shifts: bool) -> Loading:
    """Begin loading one of them, unless that has been done."""
    return load_in_background(_call_search, vectors, own_shifts)


def wait_for_search(run: Run, *, own_shifts: bool) -> None:
    """Until the one that this run needs is ready."""
    wait_for(run, load_search(vectors=run.prepared.polytope.m > 1, own_shifts=own_shifts))


def _call_search(vectors: bool, own_shifts: bool) -> None:
    gamma = np.array([[1, 0], [2, 3], [4, 1]] if vectors else [1, 2, 4])
    prepared = prepare(Problem(np.tri(gamma.size), np.zeros(gamma.size), gamma), hurry=lambda: True)
    subtree = whole_tree(prepared, np.zeros(gamma.size), 0.0)
    if own_shifts:
        subtree = replace(subtree, prices=equal_prices(prepared, below=1.0), smoothing=1.0)
    perform(Task("warm-up", kernel_form(prepared), [subtree], cutoff=1.0, stopping_margin=0.0, effort=1, nodes=1))
