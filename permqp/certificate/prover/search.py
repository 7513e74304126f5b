"""The tree of a proof, depth first. The checker's own stack is the only record of what is still open."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from permqp.certificate import check
from permqp.certificate.check import Node, Task
from permqp.certificate.prover.prices import Pair, easiest_line, in_floats, prices_step, shortest_row
from permqp.certificate.prover.symmetries import Symmetry, orbit_sizes, symmetries_of
from permqp.certificate.prover.tuning import Tuner, load_tuning
from permqp.problem.arrays import Floats
from permqp.problem.errors import NotCertified
from permqp.problem.notation import number
from permqp.problem.result import Result
from permqp.problem.trace import Progress
from permqp.solver.compiled.loading import Loading, while_loading
from permqp.solver.run import REPORT_SECONDS

# With no more free positions than this, placing every value is quicker than prices are.
_FEW_POSITIONS = 3
_AROUND_A_STEP = len('  "",\n')  # in the file


class Clock:
    """``steps`` and ``share`` say how far the proof has come. Reports have the bounds of the result it began from."""

    def __init__(self, result: Result, time_limit: float, callback: Callable[[Progress], object] | None) -> None:
        self.steps = 0
        self.share = 0.0
        self._time_limit = time_limit
        self._callback = callback
        self._first = Progress(
            "certify", 0, 0.0, result.fun, result.lower_bound, upper_bound=result.upper_bound, sense=result.sense
        )
        self._started = time.perf_counter()
        self._next_report = 0.0

    def checkpoint(self) -> None:
        """Report progress now and then, and raise `NotCertified` if the writing must end."""
        elapsed = time.perf_counter() - self._started
        if elapsed >= self._next_report:
            self._next_report = elapsed + REPORT_SECONDS
            self._report("certify", elapsed)
        if elapsed >= self._time_limit:
            limit = f"the time limit of {number(self._time_limit, 3)} s was reached"
            raise NotCertified(f"No certificate was written: {limit}, with about {self.share:.0%} done.")

    def wait_for(self, loading: Loading) -> None:
        """The clock stands still, as that of a solve does, but the wait can be stopped."""
        elapsed = time.perf_counter() - self._started
        for is_compiling in while_loading(loading):
            self._report("compile" if is_compiling else "certify", elapsed)
        self._started = time.perf_counter() - elapsed
        loading.done.result()

    def _report(self, phase: str, elapsed: float) -> None:
        progress = replace(self._first, phase=phase, work=self.steps, elapsed=elapsed, share=self.share)
        if self._callback and self._callback(progress):
            raise NotCertified("No certificate was written: the writing was stopped.")


@dataclass(frozen=True)
class Proof:
    """No allowed ordering is better than the one with these ``kinds``, whose xᵀHx is ``target``.

    That is less by ``gain`` than it is for the ordering that the search began from.
    """

    kinds: list[int]
    target: int
    gain: int
    steps: list[str]


@dataclass(frozen=True)
class Budget:
    """How many steps, and characters for them, the checker's limits leave room for."""

    steps: int
    characters: int


class _Refused(Exception):
    """The checker did not take a step. It refuses prices before it strikes anything out."""


def find_proof(task: Task, kinds: list[int], clock: Clock, budget: Budget, *, only_placing: bool) -> Proof:
    """Of the ordering with these kinds, or of a better one if there is any."""
    search = _Search(task, kinds, clock, budget, only_placing)
    search.close_node(share=1.0)
    gain = _value_of(task, kinds) - search.target
    if gain:
        steps = _still_needed(task, search.steps, search.target, clock)
    else:
        steps = [step for _, step in search.steps]
    return Proof(search.best, search.target, gain, steps)


def root_of(task: Task) -> Node:
    """The node at which the checker begins."""
    x = dict.fromkeys(range(len(task.H)), 0)
    x[len(x) - 1] = task.one
    return Node(x, free=list(range(len(task.kinds))), left=task.kinds, pairs=set(task.allowed))


def _still_needed(task: Task, steps: list[tuple[int, str]], target: int, clock: Clock) -> list[str]:
    """Against a better ordering, each step strikes out at least as much. So some later ones have nothing to act on."""
    stack = [root_of(task)]
    needed = []
    for depth, step in steps:
        clock.checkpoint()
        if depth > len(stack):
            continue
        rule, *words = step.split()
        if rule != "place" or tuple(map(int, words)) in stack[-1].pairs:
            check.take_step(task, stack, step, target, clock.checkpoint)
            needed.append(step)
    return needed


def _value_of(task: Task, kinds: list[int]) -> int:
    entries = [entry for kind in kinds for entry in task.values[kind]]
    return check.value_at(task, dict(enumerate([*entries, task.one])))


class _Search:
    """``steps`` holds each step with the depth of its node. ``best`` is the best ordering so far."""

    def __init__(self, task: Task, kinds: list[int], clock: Clock, budget: Budget, only_placing: bool) -> None:
        self.best = kinds
        self.target = _value_of(task, kinds)
        self.steps: list[tuple[int, str]] = []
        self._task = task
        self._clock = clock
        self._budget = budget
        self._only_placing = only_placing
        self._allowed = frozenset(task.allowed)
        self._stack = [root_of(task)]
        self._placed = list(kinds)  # right at the positions that are not free
        self._characters = 0

    def close_node(self, share: float) -> None:
        """Take steps until the top node of the stack has left it. ``share`` is its part of the whole work."""
        node = self._stack[-1]
        line = shortest_row(node)
        symmetries: list[Symmetry] = []
        is_worth_pricing = len(line) > 1 and len(node.free) > _FEW_POSITIONS and not self._only_placing
        if is_worth_pricing:
            work = self._strike_by_prices(node)
            if not self._is_open(node):
                return
            symmetries = symmetries_of(self._task, node, self._allowed, self._clock.checkpoint)
            self._strike_images(node, symmetries)
            if not self._is_open(node):
                return
            line = easiest_line(node, work, orbit_sizes(symmetries, node.free))
        self._close_children(node, line, symmetries, share)

    def _close_children(self, node: Node, line: dict[Pair, float], symmetries: list[Symmetry], share: float) -> None:
        """The node is closed once all the pairs of a line are struck out, if not before."""
        done = self._clock.share
        whole = sum(line.values())
        for pair, work in line.items():
            if self._is_open(node) and pair in node.pairs:
                self._close_child(node, pair, share * work / whole)
                self._strike_images(node, symmetries)
            done += share * work / whole
            self._clock.share = min(done, 1.0)

    def _close_child(self, node: Node, pair: Pair, share: float) -> None:
        position, kind = pair
        self._placed[position] = kind
        if len(node.free) == 1:
            self._adopt_if_better()
        depth = len(self._stack)
        self._take(f"place {position} {kind}")
        if len(self._stack) > depth:
            self.close_node(share)

    def _adopt_if_better(self) -> None:
        value = _value_of(self._task, self._placed)
        if value < self.target:
            self.target = value
            self.best = self._placed.copy()

    def _strike_by_prices(self, node: Node) -> Floats:
        """Returns a guess at the work below each pair, with a row for each free position and a column for each copy."""
        floats, scales = in_floats(self._task, node, self.target)
        tuned = self._tuner.tuned(floats)
        if tuned is None:
            return np.ones(floats.is_open.shape)
        strikes_any = (floats.is_open & (tuned.work == 0)).any()
        if strikes_any:
            step = prices_step(self._task, node, scales, floats, tuned)
            try:
                self._take(step)
            except _Refused:  # floats have misjudged the prices
                return np.ones(floats.is_open.shape)
        return tuned.work

    def _strike_images(self, node: Node, symmetries: list[Symmetry]) -> None:
        """In rounds, until one strikes out nothing more."""
        pairs_before = None
        while len(node.pairs) != pairs_before:
            pairs_before = len(node.pairs)
            for symmetry in symmetries:
                self._clock.checkpoint()
                if self._is_open(node) and symmetry.strikes_any(node.pairs):
                    self._take(symmetry.step)

    @cached_property
    def _tuner(self) -> Tuner:
        self._clock.wait_for(load_tuning())
        return Tuner(len(self.best))

    def _is_open(self, node: Node) -> bool:
        return bool(self._stack) and self._stack[-1] is node

    def _take(self, step: str) -> None:
        depth = len(self._stack)
        try:  # with no checkpoint inside, so that any fault here is the checker's and not the callback's
            check.take_step(self._task, self._stack, step, self.target, lambda: None)
        except ValueError as fault:
            raise _Refused(step) from fault
        self.steps.append((depth, step))
        self._characters += len(step) + _AROUND_A_STEP
        if len(self.steps) > self._budget.steps or self._characters > self._budget.characters:
            done = f"{self._clock.share:.0%}"
            raise NotCertified(f"No certificate was written: it outgrew the checker's limits, with about {done} done.")
        self._clock.steps = len(self.steps)
        self._clock.checkpoint()
