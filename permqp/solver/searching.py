"""The three methods that use compiled kernels: `tabu`, `branch`, and `auto`, which takes turns at both.

Their parts take turns on one thread. Turns are counted in effort, not in time, so that a run repeats exactly.
"""

from contextlib import closing
from dataclasses import dataclass
from itertools import product

from permqp.solver import parameters
from permqp.solver.bounds.clusters import Clusters
from permqp.solver.branch.root import RootTuner
from permqp.solver.branch.search import Tree, branch_and_bound
from permqp.solver.branch.task import load_search, release_workspace
from permqp.solver.compiled.loading import Loading
from permqp.solver.relaxation import relax
from permqp.solver.run import Run
from permqp.solver.separable import solve_if_separable
from permqp.solver.tabu import parameters as tabu_parameters
from permqp.solver.tabu.search import Neighbours, TabuSearch, load_walk


@dataclass
class _Search:
    """All the parts, with the effort that the walk has had. None holds the run, so a later one can go on with them."""

    walks: TabuSearch
    tree: Tree
    neighbours: Neighbours
    root: RootTuner
    clusters: Clusters
    walked: int = 0


def solve_by_tabu(run: Run) -> None:
    """Walk until a limit, or until gains have dried up. Bounds on the whole problem are raised on the side."""
    search = _set_up(run, "tabu")
    patience = tabu_parameters.SWAPS_WITHOUT_GAIN * run.prepared.polytope.n**2
    threshold_at_gain = run.threshold
    work_at_gain = 0
    try:
        while not run.finished:
            has_dried_up = run.work >= 2 * work_at_gain + patience
            if has_dried_up and not search.neighbours.untried(run):
                break
            run.checkpoint()
            if not _side_job_took_turn(run, search):
                search.walked += search.walks.step(run)
            if run.threshold < threshold_at_gain - run.prepared.tolerance:
                threshold_at_gain = run.threshold
                work_at_gain = run.work
    finally:
        release_workspace()


def solve_by_branching(run: Run, *, adaptive: bool) -> None:
    """Branch and bound, taking turns with bounds on the whole problem and with a tabu search for good orderings.

    After a head start, the walk gets a small share of the effort; if ``adaptive``, a large one when no proof is near.
    """
    search = _set_up(run, "branch")
    polytope = run.prepared.polytope
    to_place = polytope.n - int(polytope.copies.max()) + 1  # the commonest value only fills what is left
    head_start = min(parameters.HEAD_START * polytope.n**2 * to_place, parameters.LONGEST_HEAD_START)
    try:
        with closing(branch_and_bound(run, search.tree, search.root)) as tasks:
            while not run.finished:
                run.checkpoint()
                if _side_job_took_turn(run, search):
                    continue
                share = _walking_share(run, search) if adaptive else parameters.WALKING_SHARE
                walk_is_behind = (1 - share) * (search.walked - head_start) < share * search.tree.effort
                if walk_is_behind:
                    search.walked += search.walks.step(run)
                else:
                    next(tasks)
    finally:
        release_workspace()


def load_first_kernels() -> list[Loading]:
    """Begin loading those that nearly every search needs, without waiting for them."""
    return [load_walk(), load_search(vectors=False, own_shifts=False)]


def load_all_kernels() -> None:
    """Wait for every one, as before a measurement."""
    load_walk().done.result()
    for vectors, own_shifts in product((False, True), repeat=2):
        load_search(vectors=vectors, own_shifts=own_shifts).done.result()


def _set_up(run: Run, phase: str) -> _Search:
    """That of the earlier run, if there is one to go on with."""
    search: _Search | None = run.inherited_state(prunes=True)
    if search is None:
        solve_if_separable(run)
        Y = relax(run, shift=True, exact=False).Y
        search = _Search(TabuSearch(run, Y), Tree(run, Y), Neighbours(), RootTuner(run), Clusters(run))
    run.state = search
    run.enter(phase)
    return search


def _side_job_took_turn(run: Run, search: _Search) -> bool:
    """Take a step with the first one whose turn it is, if any."""
    for job in (search.neighbours, search.root, search.clusters):
        if job.is_due(run, search.walked + search.tree.effort):
            job.step(run)
            return True
    return False


def _walking_share(run: Run, search: _Search) -> float:
    n = run.prepared.polytope.n
    branched = search.tree.effort
    is_within_reach = run.prepared.polytope.count <= parameters.WITHIN_REACH
    first_bound = search.tree.first_bound
    if not is_within_reach:  # a better bound at the root brings no proof nearer
        first_bound = max(first_bound, search.root.bound, search.clusters.bound)
    gap_closed = (run.bound - first_bound) / (run.threshold - first_bound)
    is_on_trial = is_within_reach and branched < parameters.TRIAL_EFFORT
    proof_is_in_sight = is_on_trial or gap_closed > parameters.GAP_CLOSED_IN_SIGHT
    if not proof_is_in_sight:
        return parameters.HOPELESS_SHARE_IF_SMALL if n <= parameters.SMALL else parameters.HOPELESS_SHARE
    if is_within_reach and branched >= parameters.LONG_SEARCH:
        return parameters.WALKING_SHARE / 3
    return parameters.WALKING_SHARE
