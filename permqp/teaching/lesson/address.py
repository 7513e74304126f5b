"""What the lesson's address may name: a step, and an exercise."""

from collections.abc import Mapping, Sequence

from permqp.problem.errors import InputError
from permqp.problem.notation import count, in_words, quoted
from permqp.teaching.exercises.dealing import KINDS, LAST_SEED, SIZES, VERSIONS, Deal
from permqp.teaching.lesson import EXERCISE, STEPS
from permqp.teaching.lesson.slide import LessonStep

_MOST_DIGITS = len(str(LAST_SEED))


def step_in(query: Mapping[str, str]) -> LessonStep | None:
    """The step that an address names. A seed alone names the exercise."""
    if "step" not in query:
        return EXERCISE if "seed" in query else None
    by_name = {step.name: step for step in STEPS}
    if query["step"] not in by_name:
        names = in_words(list(by_name), "or", most=len(by_name))
        raise InputError(f"In the address, step is {quoted(query['step'])}; it must be {names}.")
    return by_name[query["step"]]


def deal_in(query: Mapping[str, str]) -> Deal | None:
    """The exercise that an address names, if it has a seed. One with no version has version 1."""
    if "seed" not in query:
        return None
    version = query.get("v", "1")
    if version not in map(str, VERSIONS):
        raise InputError(f"This address has version {quoted(version)}, which needs a newer permqp.")
    kinds = ["plain"] if version == "1" else list(KINDS)
    kind = query.get("kind", kinds[0])
    if kind not in kinds:
        raise InputError(
            f"In the address, kind is {quoted(kind)}; in version {version} it must be {in_words(kinds, 'or')}."
        )
    return Deal(_whole(query, "n", SIZES), _whole(query, "seed", range(LAST_SEED + 1)), kind, int(version))


def _whole(query: Mapping[str, str], key: str, allowed: Sequence[int]) -> int:
    text = query.get(key, str(allowed[0]))
    is_whole = text.isascii() and text.isdigit() and len(text) <= _MOST_DIGITS
    if not is_whole or int(text) not in allowed:
        limits = f"from {allowed[0]} to {count(allowed[-1])}"
        raise InputError(f"In the address, {key} is {quoted(text)}; it must be {limits}.")
    return int(text)
