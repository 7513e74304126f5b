"""From values under the names that a file gave them to a `Problem`. Every reader of problems ends here."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from permqp.formats.names import Naming, naming_for, nearest_part
from permqp.formats.numbers import Marks, longest
from permqp.formats.problems.assemble import ARRAYS, assemble
from permqp.formats.problems.constraints import REQUESTS, as_requested
from permqp.formats.problems.parts import Part, choices_of, is_empty, numbers_of
from permqp.formats.questions import Account, Piece
from permqp.problem import Problem, real_array
from permqp.problem.errors import InputError, Question
from permqp.problem.notation import number, quoted


@dataclass(frozen=True, eq=False)
class Named:
    """``value`` gives it as the part that it turns out to be: labels as a list of texts. None says that it is none."""

    piece: Piece
    value: Callable[[str], Any]


def naming(names: Iterable[Any], account: Account) -> Naming:
    """From a name in the file to the part that it names, once the answers have renamed it."""
    part_of = naming_for(map(account.renamed, names))
    return lambda name: part_of(account.renamed(name))


def has_other_gamma(account: Account) -> bool:
    """Whether γ comes from the answers, and not from the file."""
    return "gamma" in account.given or "choose" in account.given


def gamma_of(account: Account) -> Part | None:
    """The one that was given apart from the file."""
    gamma = account.given.get("gamma")
    if gamma is not None and "choose" in account.given:
        raise InputError("Give either gamma or choose, since choose makes a gamma of its own.", "choose")
    return gamma if gamma is None or isinstance(gamma, str) else real_array("gamma", gamma, longest("gamma"))


def assemble_named(named: Sequence[Named], account: Account, **options: bool) -> Problem:
    """What is no part of the problem is asked about first. ``options`` are those of `assemble`."""
    values = _by_part([each for each in named if not account.ignores(each.piece)], account)
    parts = {part: found[0] for part, found in values.items()}
    labels = parts.get("labels")
    problem = assemble(parts, labels, account, **options)
    A = problem.fit.A if problem.fit else np.zeros((0, 1))
    is_like_N = len(A) == A.shape[1] and ("B" in parts or np.array_equal(A, A.T) or "form" in account.given)
    if is_like_N and is_quadratic(account):
        parts = {{"A": "N", "b": "B"}.get(part, part): value for part, value in parts.items()}
        problem = assemble(parts, labels, account, **options)
    # A console repeats what it is given, so a part may come twice.
    for part in values.keys() & {*ARRAYS, "labels"}:
        for again in values[part][1:]:
            other = parts | {part: again}
            if assemble(other, other.get("labels"), Account(account.given), **options) != problem:
                raise InputError(f"{part} is given twice, and the two differ; keep one of them.", part)
    for size in values.get("n", []):
        stated = numbers_of("n", choices_of("n", size)[0], Marks(), Account())
        if stated.size != 1 or stated.item() not in (problem.n, len(problem.N)):  # these differ where γ holds vectors
            said = number(stated.item()) if stated.size == 1 else "not one number"
            raise InputError(f"n is {said}, but N is {len(problem.N)}×{len(problem.N)}.", "N")
    for name in filter(values.__contains__, REQUESTS):
        problem = as_requested(problem, name, values[name], account)
    return problem


def _by_part(named: Sequence[Named], account: Account) -> dict[str, list[Any]]:
    """All the values of each part. A small n beside a capital N is the size."""
    names = [account.renamed(each.piece.name) for each in named]
    part_of = naming_for(names)
    gamma = gamma_of(account)
    values: dict[str, list[Any]] = defaultdict(list)
    unused = []
    for name, each in zip(names, named, strict=True):
        part = "n" if name.strip() == "n" and "N" in map(str.strip, names) else part_of(name)
        is_echoed = names.count(name) > 1  # then one of its values may be empty
        value = None if part is None or (part == "gamma" and has_other_gamma(account)) else each.value(part)
        if value is not None and (not is_empty(value) or part in ("fixed", "forbidden")):
            values[str(part)].append(value)
        elif value is None or not is_echoed:
            unused.append(each.piece)
    if gamma is not None:
        values["gamma"].append(gamma)
    present = {*values, "gamma"} if has_other_gamma(account) else set(values)
    account.leave_out(_with_suggestions(piece, present, account) for piece in unused)
    if present.isdisjoint(("N", "A")):  # then a title with numbers in it may be N, in a form that is not read
        may_be_N = [x for x in account.unused if re.search(r"\d\D+\d", x.name) and not account.is_named("ignore", x)]
        account.unused += [replace(piece, harmless=False) for piece in may_be_N]
    account.settle()
    if len(arrays := values.keys() & {"N", "A", "B", "D", "b", "c"}) == 1 and arrays < {"A", "c"}:
        name = next(each.piece.name for each, name in zip(named, names, strict=True) if part_of(name) in arrays)
        if account.renamed(name) == name:
            doubt = f"N (the square matrix) is missing. If F is XᵀAX + XᵀB + c, rename {name} to N."
            raise Question(doubt, {f"Read {quoted(name)} as N": {"rename": [f"{name}=N"]}})
    return dict(values)


def _with_suggestions(piece: Piece, present: set[str], account: Account) -> Piece:
    """It may be the part whose name is nearest to its own, or a main one that is absent."""
    if not piece.name or naming_for([])(piece.name) or account.renamed(piece.name) != piece.name:
        return piece
    needed = ("b", "gamma") if "A" in present else ("N", "gamma", "B")
    parts = [part for part in (nearest_part(piece.name), *needed) if part and part not in present]
    instead = {f"Read {quoted(piece.name)} as {part}": {"rename": [f"{piece.name}={part}"]} for part in parts}
    return replace(piece, instead=instead)


def is_quadratic(account: Account) -> bool:
    """Ask whether a square A is someone's name for N."""
    choices = {"least-squares": "Least squares: F = ‖AX − b‖²", "quadratic": "A is N: F = XᵀAX + XᵀB"}
    return account.ask("form", "A is square, so it may be N under another name. What is F?", choices) == "quadratic"
