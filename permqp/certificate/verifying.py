"""`verify`: the checker's own functions, with permqp's errors, and a comparison with the user's problem."""

import os
import time
from dataclasses import replace
from fractions import Fraction
from importlib.resources import files

from permqp.certificate import check
from permqp.certificate.stating import Certified, certified, check_coverage, rounding_notes, stated
from permqp.formats.files import check_path
from permqp.problem import Problem
from permqp.problem.errors import InputError, NotCertified
from permqp.problem.notation import place, quoted
from permqp.solver.arguments import checked_seconds


def verify(
    path: str | os.PathLike[str], problem: Problem | None = None, *, time_limit: float | None = check.MOST_SECONDS
) -> Certified:
    """Check the certificate in a file, in exact arithmetic, and return what it proves.

    If a ``problem`` is given, the certificate must be about that one. Labels, and the order of γ, do not count.
    The first fault raises `NotCertified`, or a plain `InputError` if the file is no certificate at all.
    """
    check_path(path)
    if problem is not None:
        check_coverage(problem)
    deadline = time.monotonic() + checked_seconds(time_limit)

    def tick() -> None:
        check.require(time.monotonic() < deadline, "the time ran out")

    try:
        fields = check.read(os.fspath(path))
        task = check.task_of(fields["problem"], tick)
    except OSError as error:
        raise InputError(f"{quoted(path, 200)} cannot be read: {error.strerror}.", "path") from None
    except check.FAULTS as fault:
        raise InputError(f"Not a certificate: {fault}.", "path") from None
    try:
        if problem is not None:
            _require_same(task, check.task_of(stated(problem), tick), is_a_fit=bool(problem.fit))
        check.check(task, fields, tick)
    except check.FAULTS as fault:
        raise NotCertified(f"Not proved: {fault}.", "path") from None

    proved = certified(task, fields)
    if problem is None:
        return proved
    same = "It is about the given problem as permqp holds it, in floats. Digits that a float drops were not compared."
    if problem.warnings:
        same += " That problem may not be as it was meant."
    warnings = list(problem.warnings)
    their_labels = fields["problem"].get("labels")
    if their_labels and problem.labels and their_labels != list(problem.labels):
        warnings.append("The certificate has other labels for the positions. They are not proved, so go by your own.")
    return replace(proved, notes=(same, *problem.notes, *rounding_notes(problem)), warnings=tuple(warnings))


def checker_text() -> str:
    """The checker's file, for users to take away."""
    return files(__package__).joinpath("check.py").read_text("utf-8")


def _require_same(theirs: check.Task, ours: check.Task, *, is_a_fit: bool) -> None:
    another = "the certificate is about another problem"
    check.require(_values(theirs) == _values(ours), f"{another}, with other values in γ")
    check.require((theirs.unit > 0) == (ours.unit > 0), f"{another}: only one of the two is maximised")
    check.require(theirs.allowed == ours.allowed, f"{another}, with other constraints")
    order = len(ours.H) - 1
    for i in range(order + 1):
        for j in range(i, order + 1):
            if _coefficient(theirs, i, j) != _coefficient(ours, i, j):
                where = "A or b" if is_a_fit else _place_of(i, j, order)
                raise ValueError(f"{another}, which differs in {where}")


def _values(task: check.Task) -> list[list[Fraction]]:
    return [[Fraction(entry, task.one) for entry in task.values[kind]] for kind in task.kinds]


def _coefficient(task: check.Task, i: int, j: int) -> Fraction:
    return Fraction(task.H[i][j] * task.one**2, task.unit)


def _place_of(i: int, j: int, order: int) -> str:
    """Of an entry of H, on or above its diagonal."""
    if i == order:
        return "c"
    if j == order:
        return place("B", (i,))
    if i == j:
        return place("N", (i, j))
    return f"{place('N', (i, j))} or across the diagonal from it"
