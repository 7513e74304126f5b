"""`certify`: check the options, find the proof, and write the file whole or not at all."""

import gzip
import json
import os
import threading
from collections.abc import Callable
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np

from permqp.certificate import check
from permqp.certificate.prover.search import Budget, Clock, find_proof
from permqp.certificate.stating import Certified, as_text, certified, check_coverage, rounding_notes, stated
from permqp.formats.files import check_writable, write_whole
from permqp.problem import Problem, width_of
from permqp.problem.arrays import kinds_of
from permqp.problem.constraints import broken_by, count_allowed
from permqp.problem.errors import InputError
from permqp.problem.notation import count
from permqp.problem.result import Result
from permqp.problem.trace import Progress
from permqp.solver.arguments import checked_callback, checked_seconds
from permqp.solver.blas import one_blas_thread
from permqp.solver.setting_up import on_another_thread

FORMAT = "permqp-certificate"
VERSION = 1
# Vectors have no rule but placing, so their proof lists every ordering.
MOST_ORDERINGS_OF_VECTORS = 100_000
# So few orderings are listed too, which needs no compiled code.
_FEW_ORDERINGS = 720
_BYTES_OF_THE_CLAIM = 20_000  # at most, for x and fun


@dataclass(frozen=True)
class Certificate:
    """The ``text`` of its file, the number of its ``steps``, and what it proves."""

    text: str
    steps: int
    proved: Certified

    def packed(self) -> bytes:
        """With gzip. The same proof gives the same bytes."""
        return gzip.compress(self.text.encode(), compresslevel=6, mtime=0)


def certify(
    problem: Problem,
    result: Result,
    path: str | os.PathLike[str],
    *,
    time_limit: float | None = 60.0,
    callback: Callable[[Progress], object] | None = None,
) -> Certified:
    """Prove in exact arithmetic that an ordering is optimal, write the proof to a file, and return what it proves.

    If the proof is not finished, this raises `NotCertified`, and whatever was at the path is left as it was.

    Parameters
    ----------
    result
        Of ``solve(problem)``, with any status. If an ordering is better than its ``x``, that one is certified.
    path
        A name that ends in ``.gz`` is compressed.
    time_limit
        Seconds; None for no limit.
    callback
        Called with a `Progress` about 20 times a second. Return True to stop.
    """
    check_writable(path)
    certificate = certificate_of(problem, result, time_limit, callback)
    is_packed = Path(path).name.lower().endswith(".gz")
    write_whole({path: certificate.packed() if is_packed else certificate.text.encode()})
    return certificate.proved


def certificate_of(
    problem: Problem, result: Result, time_limit: float | None, callback: Callable[[Progress], object] | None
) -> Certificate:
    """`certify`, in memory."""
    check_certifiable(problem)
    start = _kinds_in(result, problem)
    clock = Clock(result, checked_seconds(time_limit), checked_callback(callback))
    data, task = _set_up(problem, clock)
    only_placing = width_of(problem) > 1 or count_allowed(problem) <= _FEW_ORDERINGS
    with one_blas_thread():
        proof = find_proof(task, start, clock, _budget(data), only_placing=only_placing)

    x = np.unique(problem.gamma + 0.0, axis=0)[proof.kinds]
    claim = {"x": as_text(x.tolist()), "fun": str(Fraction(proof.target, task.unit))}
    notes = rounding_notes(problem)
    if proof.gain:
        notes.insert(0, _on_adopting(Fraction(proof.gain, abs(task.unit))))
    proved = certified(task, claim | {"problem": data})
    proved = replace(proved, adopted=bool(proof.gain), notes=tuple(notes), warnings=problem.warnings)
    return Certificate(_text(data, claim, proof.steps), len(proof.steps), proved)


def check_certifiable(problem: Problem) -> None:
    """Refuse a problem that is known beforehand to get no certificate."""
    check_coverage(problem)
    has_vectors = width_of(problem) > 1
    if has_vectors and (orderings := count_allowed(problem)) > MOST_ORDERINGS_OF_VECTORS:
        has = "may have" if problem.forbidden else "has"  # those that are forbidden cannot always be counted
        raise InputError(
            f"With vectors in γ, a certificate lists every ordering, and so covers up to {MOST_ORDERINGS_OF_VECTORS:,} "
            f"of them. This problem {has} {count(orderings)}.",
            "problem",
        )


def _kinds_in(result: Result, problem: Problem) -> list[int]:
    """The result is only where the proof starts, so all that matters is that its ordering is allowed."""
    if not isinstance(result, Result):
        raise InputError(f"result must be a permqp.Result, not {type(result).__name__}.", "result")
    if result.x.shape == problem.gamma.shape:
        given, found = np.split(kinds_of(np.concatenate([problem.gamma, result.x])), 2)
        if sorted(given) == sorted(found) and not broken_by(problem, result.x):
            return list(found.tolist())
    raise InputError("result does not belong to this problem: its x is not an allowed ordering of γ.", "result")


def _set_up(problem: Problem, clock: Clock) -> tuple[dict[str, Any], check.Task]:
    """A tall fit takes seconds, which must not keep the limits waiting."""
    abandoned = threading.Event()

    def job() -> tuple[dict[str, Any], check.Task]:
        data = stated(problem)
        return data, check.task_of(data, lambda: check.require(not abandoned.is_set(), "nobody waits for it"))

    try:
        return on_another_thread(job, clock.checkpoint)
    finally:
        abandoned.set()


def _budget(data: dict[str, Any]) -> Budget:
    """What the data leave. x has no more items than twice the numbers in γ."""
    text = _text(data, {}, [])
    items = sum(map(text.count, ",[{")) + 2 * check.MOST_ORDER + 2
    return Budget(check.MOST_ITEMS - items, check.MOST_BYTES - len(text) - _BYTES_OF_THE_CLAIM)


def _on_adopting(gain: Fraction) -> str:
    amount = f"{Decimal(gain.numerator) / gain.denominator:.3g}"
    return f"Exact arithmetic found an ordering that is better than the result's by {amount}, and that is certified."


def _text(data: dict[str, Any], claim: dict[str, Any], steps: list[str]) -> str:
    """JSON, with the claim first, and a line for each row of the matrix and for each step."""
    lines = [f' "format": "{FORMAT}"', f' "version": {VERSION}']
    lines += [f' "{key}": {json.dumps(value)}' for key, value in claim.items()]
    parts = []
    for key, value in data.items():
        if key in ("N", "A"):
            parts.append(f'  "{key}": [\n' + ",\n".join(f"   {json.dumps(row)}" for row in value) + "\n  ]")
        else:
            parts.append(f'  "{key}": {json.dumps(value)}')
    lines.append(' "problem": {\n' + ",\n".join(parts) + "\n }")
    lines.append(' "proof": [\n' + ",\n".join(f'  "{step}"' for step in steps) + "\n ]")
    return "{\n" + ",\n".join(lines) + "\n}\n"
