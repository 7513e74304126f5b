"""What a result keeps, so that its search can go on. It is plain data: it can be pickled, and is never changed."""

import hashlib
from copy import deepcopy
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np

from permqp.problem import Problem, allowed_pairs, terms_of
from permqp.problem.errors import InputError
from permqp.problem.result import Alternative, Result
from permqp.solver.prepare.prepared import Prepared
from permqp.solver.shortlist import Candidate

# Raise this whenever the meaning of anything that is kept changes.
VERSION = 1


@dataclass(frozen=True, eq=False)
class MethodState:
    """Where one method stood. It has passed over vertices that reach ``threshold``, and bounds that reach ``cutoff``.

    ``work`` is that of all the runs that led to it. After a proof, no ``state`` is kept.
    """

    state: Any
    threshold: float
    cutoff: float
    work: int


@dataclass(frozen=True, eq=False)
class KeptRun:
    """The two sides of the proof. They are values of f, which only the same ``set_up`` gives their meaning."""

    set_up: dict[str, Any]
    shortlist: tuple[Candidate, ...]
    lists_near_ties: bool
    bound: float
    notes: tuple[str, ...]
    method_state: MethodState | None


@dataclass(frozen=True, eq=False)
class Kept:
    """``method`` and ``best`` are the options to go on with. There is no ``run`` if it ended during set-up.

    The ``answer`` is a copy, since the arrays of a result are the user's to change.
    """

    digest: bytes
    method: str
    best: int
    answer: Alternative
    run: KeptRun | None
    version: int = VERSION


def keeping(result: Result, digest: bytes, method: str, best: int, run: KeptRun | None) -> Result:
    """The result, with what it keeps."""
    return replace(result, kept=Kept(digest, method, best, deepcopy(result.alternatives[0]), run))


def kept_in(earlier: object, problem: Problem) -> Kept:
    """That of the option ``resume``, which must be a result of this problem."""
    if not isinstance(earlier, Result):
        raise InputError(f"resume must be a permqp.Result, not {type(earlier).__name__}.", "resume")
    kept = earlier.kept
    if not isinstance(kept, Kept) or kept.version != VERSION:
        raise InputError("resume is not a result of this release's solve. Pass its x as start instead.", "resume")
    if kept.digest != digest_of(problem):
        message = "resume is a result of another problem: the data, the constraints or the sense differ."
        raise InputError(message, "resume")
    return kept


def digest_of(problem: Problem) -> bytes:
    """Of all that a search depends on. Labels and remarks do not count."""
    terms = terms_of(problem)
    arrays = [terms.gamma, terms.N, terms.B.high, terms.B.low, terms.c.high, terms.c.low]
    if terms.N_low is not None:
        arrays.append(terms.N_low)
    digest = hashlib.sha256(repr((problem.gamma.shape, problem.maximize, list(problem.fixed))).encode())
    for array in arrays:
        digest.update(np.ascontiguousarray(array + 0.0).data)  # adding 0 makes −0 the same as 0
    if problem.constrained:
        digest.update(np.packbits(allowed_pairs(problem)).data)
    return digest.digest()


def set_up_of(prepared: Prepared) -> dict[str, Any]:
    """All its fields but the problem, which may be large, and which the caller brings back."""
    return {field.name: getattr(prepared, field.name) for field in fields(prepared) if field.name != "problem"}
