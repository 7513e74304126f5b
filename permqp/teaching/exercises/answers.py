"""A question with all its replies, and how a typed answer is read.

A question is plain data. To check an answer is only to read it, and to look it up.
"""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal

from permqp.formats.numbers import SIGNS
from permqp.paper.arithmetic import Vector
from permqp.problem.errors import InputError
from permqp.problem.notation import counted
from permqp.teaching.working.notation import Pen

# "open" is for a choice that does no harm, but does not follow from the numbers so far.
Verdict = Literal["right", "wrong", "open", "unread", "shown"]

_LONGEST_ANSWER = 200
_NUMBER = re.compile(r"[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+|[0-9]+/0*[1-9][0-9]*)")
_BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]ᵀ?")
_NAME_AND_WORKING = re.compile(r"^[^\W\d][^<>!≤≥≠≈]*=\s*")  # such as "α = 1 − 3/4 = "
_THOUSANDS_OR_DECIMALS = re.compile(r"[-+]?[1-9][0-9]{0,2},[0-9]{3}")
_MOST_DECIMALS = 8
_ROUNDED = "That is rounded. Give it exactly, with fractions such as 4/3: a proof can turn on a tie."


@dataclass(frozen=True)
class Reply:
    """``words`` are in the working's notation. ``advance`` is by how many questions the student moves on."""

    verdict: Verdict
    words: str
    advance: int = 0


@dataclass(frozen=True)
class StudentQuestion:
    """It is answered by one of the ``options``, or, if there are none, by typing ``size`` numbers.

    ``replies`` are for the answers that were foreseen, right or wrong. Any other gets the ``hint``.
    ``solution`` is for a student who gives up.
    """

    prompt: str
    replies: Mapping[Vector | str, Reply]
    options: tuple[str, ...] = ()
    size: int = 0
    hint: str = ""
    solution: str = ""

    @property
    def example(self) -> str:
        """What stands in the empty box."""
        return "a number, such as −3/4" if self.size == 1 else f"{self.size} numbers, with commas"


def typed_question(
    prompt: str, right: Iterable[Vector], solution: str, hint: str, slips: Iterable[tuple[Vector, str]] = ()
) -> StudentQuestion:
    """``slips`` are wrong answers, each with its own hint. Where two are the same answer, the first is meant."""
    replies: dict[Vector | str, Reply] = {answer: Reply("right", solution, advance=1) for answer in right}
    answers = [answer for answer in replies if not isinstance(answer, str)]
    rounded = [(near, _ROUNDED) for answer in answers for near in _roundings(answer)]
    for slip, words in [*slips, *rounded]:
        replies.setdefault(slip, Reply("wrong", words))
    return StudentQuestion(prompt, replies, size=len(answers[0]), hint=hint, solution=solution)


def choice_question(prompt: str, replies: Mapping[str, Reply]) -> StudentQuestion:
    """With a reply for each option."""
    return StudentQuestion(prompt, dict(replies.items()), options=tuple(replies))


def reply_to(question: StudentQuestion, answer: str) -> Reply:
    """A reply to a wrong answer repeats the numbers as they were read."""
    if question.options:
        return question.replies[answer]
    try:
        numbers = read_answer(answer, question.size)
    except InputError as error:
        return Reply("unread", str(error))
    reply = question.replies.get(numbers, Reply("wrong", question.hint))
    if reply.verdict == "right":
        return reply
    pen = Pen(decimals="/" not in answer.translate(SIGNS))
    as_read = pen.point(numbers) if len(numbers) > 1 else pen.number(numbers[0])
    return replace(reply, words=f"You gave ${as_read}$. {reply.words}")


def given_up(question: StudentQuestion) -> Reply:
    """What a student is shown on request. Of several right options, it is one that skips nothing."""
    if question.options:
        right = {option: reply for option, reply in question.replies.items() if reply.verdict == "right"}
        option = min(right, key=lambda one: right[one].advance)
        return Reply("shown", f"{option}. {right[option].words}", advance=1)
    return Reply("shown", question.solution, advance=1)


def read_answer(text: str, size: int) -> Vector:
    """So many numbers, exactly. Takes "G = (1/2, −3, 0.25)", "1/2 -3 0.25", "0,5; -3; 0,25", and "213" for a vertex."""
    if len(text) > _LONGEST_ANSWER:
        raise InputError(f"An answer has at most {_LONGEST_ANSWER} characters.")
    answer = _NAME_AND_WORKING.sub("", text.translate(SIGNS).strip())
    if size == 1 and _THOUSANDS_OR_DECIMALS.fullmatch(answer):
        raise InputError("That comma could mark thousands or decimals. Leave it out, or write a point.")
    entries = _entries(answer, size)
    for place, entry in enumerate(entries, 1):
        if not _NUMBER.fullmatch(entry):
            which = f"Entry {place}" if size > 1 else "That"
            raise InputError(f"{which} cannot be read as a number. Write numbers such as −3, 0.25 or 7/4.")
    if len(entries) != size:
        raise InputError(f"This needs {counted(size, 'number')}, and you gave {len(entries)}.")
    return tuple(map(Fraction, entries))


def _entries(answer: str, size: int) -> list[str]:
    if bracketed := _BRACKETED.fullmatch(answer):
        answer = bracketed[1]
    if len(answer) == size and answer.isdigit():
        return list(answer)
    answer = re.sub(r"\s*/\s*", "/", answer)
    # One kind of mark parts the entries, so that "1,5 2" is refused and not guessed at.
    if size == 1 or ";" in answer:
        with_points = re.sub(r"(?<=[0-9]),(?=[0-9])", ".", answer)
        entries = with_points.split(";") if ";" in answer else with_points.split()
    elif "," in answer:
        entries = answer.split(",")
    else:
        entries = answer.split()
    return [entry.strip() for entry in entries]


def _roundings(answer: Vector) -> list[Vector]:
    """As a calculator's display would be copied: rounded or cut off, with any entry that is short left as it is."""
    found = []
    for decimals in range(1, _MOST_DECIMALS + 1):
        unit = Fraction(1, 10**decimals)
        for shorten in (round, math.trunc):
            found.append(tuple(shorten(entry / unit) * unit for entry in answer))
            found.append(tuple(entry if _ends(entry) else shorten(entry / unit) * unit for entry in answer))
    return found


def _ends(number: Fraction) -> bool:
    return (number * Fraction(10) ** _MOST_DECIMALS).denominator == 1
