"""A result's verdict in words. Nothing here decides anything."""

from permqp.problem import Problem
from permqp.problem.constraints import count_allowed
from permqp.problem.notation import count, counted, number
from permqp.problem.result import Result, Status
from permqp.problem.terminal import plain_minus
from permqp.problem.trace import Progress
from permqp.solver.run import Run

_LIMITS = {
    Status.GAP_LIMIT: "the accepted gap was reached",
    Status.TIME_LIMIT: "the time limit was reached",
    Status.WORK_LIMIT: "the work limit was reached",
    Status.MEMORY_LIMIT: "the ranking reached its memory limit",
    Status.PRECISION_LIMIT: "rounding hides the last differences between orderings",
    Status.STOPPED: "the run was stopped",
}


def verdict(run: Run, result: Result) -> str:
    """The status, and how the run came by it."""
    if result.status is Status.OPTIMAL:
        sentences = [f"Proved optimal: {_how_it_was_proved(run)}."]
        if run.options.best > 1:
            sentences += _about_the_list(result, run.options.best)
        return " ".join(sentences)
    if len(result.alternatives) > 1 and _only_the_first_is_proved(run):
        return f"Not proved: {_LIMITS[result.status]}. Only the runners-up are still in doubt."
    return not_proved(result)


def not_proved(result: Result) -> str:
    """The limit that ended the run, and how good the answer is known to be."""
    how_good = f"The optimum is at most {number(result.gap, 4)} better."
    average = result.trace.progress[-1].average
    if result.bound == 0 and 0 < result.fun < average:  # then the gap is only F itself
        share = number(result.fun / average, 2)
        how_good = f"The bound is only 0, but F is {share} times that of a random ordering, {number(average, 4)}."
    return plain_minus(f"Not proved: {_LIMITS[result.status]}. {how_good}")


def against_stated_optimum(problem: Problem, last: Progress, tolerance: float) -> list[str]:
    """A warning, if a file states an optimum that the bounds exclude. It means the least F over all permutations."""
    if not problem.assignment or problem.maximize or problem.constrained:
        return []
    stated = problem.assignment.stated_optimum
    if stated is None:
        return []
    low = last.lower_bound - tolerance
    high = last.upper_bound + tolerance
    if stated > high + 1e-12 * abs(high):
        found = f"a permutation costs {number(high, 8)}"
    elif stated < low - 1e-12 * abs(low):
        found = f"none costs less than {number(low, 8)}"
    else:
        return []
    return [
        f"Line 1 states an optimum of {number(stated)}, but {found}: the two disagree. "
        "Check the matrices against their source, or correct the stated optimum."
    ]


def _only_the_first_is_proved(run: Run) -> bool:
    if run.proved or run.prepared.is_beyond_floats:
        return False
    return run.bound >= run.incumbent.value - run.prepared.proof_margin


def _how_it_was_proved(run: Run) -> str:
    problem = run.prepared.problem
    total = run.prepared.polytope.count if run.prepared.allowed is None else count_allowed(problem)
    noun = "allowed ordering" if problem.constrained else "ordering"
    if total == 1:
        return f"there is only one {noun}"
    if run.closed_by == "exhaustion":
        return f"all {count(run.whole_work)} {noun}s were checked"
    if run.closed_by == "bound":
        return f"the bounds met after {count(run.whole_work)} of {counted(total, noun)}"
    if run.phase == "branch" and run.whole_work:
        rest = f"the other {noun}s" if problem.forbidden else f"the rest of {count(total)} {noun}s"
        return f"{counted(run.whole_work, 'node')} of branch and bound ruled out {rest}"
    return "the best ordering meets the bound"


def _about_the_list(result: Result, asked_for: int) -> list[str]:
    if len(result.alternatives) == asked_for:
        sentences = [f"These are the best {asked_for:,}."]
    else:
        sentences = ["Every ordering is listed."]
    tied = sum(result.distance(other.fun) == 0 for other in result.alternatives)
    if tied > 1:
        how_many = f"at least {tied:,}" if tied == asked_for else f"{tied:,}"
        sentences.append(f"The first is an optimum, one of {how_many}.")
    return sentences
