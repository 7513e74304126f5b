"""How a working is written: its lines, their exact numbers, and the marks for formulas and matrices.

A formula is plain text, such as "G = 2NX₁ + B = (3/2, −1)". Its only notation is [1 2; 3 4] for a matrix.
Among words, a formula stands between dollar signs. A number is written in full while it is short, and otherwise
rounded and marked so.
"""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import Context, Decimal, Inexact
from fractions import Fraction
from itertools import groupby
from typing import Literal

from permqp.paper.arithmetic import Matrix, Vector
from permqp.problem import Problem, width_of
from permqp.problem.notation import subscript, superscript
from permqp.teaching.working.exact_data import as_typed, numbers_of

Topic = Literal["problem", "shape", "shift", "gradient", "sort", "test", "step", "face", "plan", "level", "answer"]

ROUNDED = "≈"
_LONGEST_NUMERATOR = 10**7
_LONGEST_DENOMINATOR = 10**5
_MOST_EXACT_DIGITS = 12
_DIGITS_OF_A_FLOAT = 17
_ROUNDED_DIGITS = 6
_SPARE_DIGITS = 2
_MOST_ROUNDED_DIGITS = 28  # as many as a Decimal keeps by default
_PLAIN_EXPONENTS = range(-5, 15)

TITLE = "The working"
_ON_ROUNDING = f"A number with {ROUNDED} is rounded, to be read. The proof itself uses the exact one."


@dataclass(frozen=True)
class Formula:
    """Mathematics that stands on a row of its own."""

    text: str


Part = str | Formula  # a sentence, or a formula


@dataclass(frozen=True)
class Line:
    """A ``heading``, and then ``parts``: sentences and formulas, in the notation described above.

    ``topic`` and ``index`` say which of the solution's quantities it is about, and so which frame shows it.
    The index counts the iterates, or the levels, from 0. A Y that the steps did not reach comes after the last iterate.
    """

    topic: Topic
    index: int
    heading: str
    parts: tuple[Part, ...]


@dataclass(frozen=True)
class Pen:
    """Writes 5/2, or 2.5 for a problem that was given in ``decimals``. ``width`` numbers make one value of γ."""

    decimals: bool = False
    width: int = 1
    most_digits: int = _MOST_EXACT_DIGITS
    rounded_digits: int = _ROUNDED_DIGITS

    def number(self, value: Fraction) -> str:
        """Exactly if that is short; else to ``rounded_digits``, after the sign `ROUNDED`."""
        if value.denominator == 1 and abs(value.numerator) < _LONGEST_NUMERATOR:  # most are, so spare the rest
            return str(value.numerator).replace("-", "−")
        context = Context(prec=max(self.most_digits, self.rounded_digits))
        decimal = context.divide(value.numerator, value.denominator)
        is_short_decimal = not context.flags[Inexact]
        is_short_fraction = abs(value.numerator) < _LONGEST_NUMERATOR and value.denominator < _LONGEST_DENOMINATOR
        if is_short_fraction and not (self.decimals and is_short_decimal):
            return str(value).replace("-", "−")
        if is_short_decimal:
            return _written_decimal(decimal)
        return ROUNDED + _written_decimal(Context(prec=self.rounded_digits).plus(decimal))

    def telling_apart(self, pairs: Iterable[tuple[Fraction, Fraction]]) -> "Pen":
        """With enough digits to show the difference within each pair."""
        ratios = [max(abs(one), abs(other)) // abs(one - other) for one, other in pairs if one != other]
        digits = len(str(max(ratios, default=0))) + _SPARE_DIGITS
        return replace(self, rounded_digits=min(max(self.rounded_digits, digits), _MOST_ROUNDED_DIGITS))

    def factor(self, value: Fraction) -> str:
        """As part of a product, in brackets unless it is a plain positive number."""
        text = self.number(value)
        return f"({text})" if value < 0 or "/" in text or "×" in text else text

    def point(self, X: Vector) -> str:
        """As a tuple, of tuples if the values are vectors."""
        entries = [self.number(entry) for entry in X]
        if self.width > 1:
            entries = [_tuple(entries[k : k + self.width]) for k in range(0, len(X), self.width)]
        return _tuple(entries)

    def ordering(self, X: Vector) -> str:
        """A vertex, with every digit that γ was given with."""
        return Pen(self.decimals, self.width, _DIGITS_OF_A_FLOAT).point(X)

    def matrix(self, rows: Matrix) -> str:
        """Row by row."""
        return "[" + "; ".join(" ".join(map(self.number, row)) for row in rows) + "]"

    def sum(self, terms: Iterable[Fraction]) -> str:
        """Such as 3 − 1/2 + 0."""
        return _added(map(self.number, terms))

    def linear(self, factors: Sequence[Fraction], name: str, constant: Fraction) -> str:
        """Such as 2y₁ − y₃ + 5."""
        terms = []
        for k, factor in enumerate(factors, 1):
            size = "" if abs(factor) == 1 else self.factor(abs(factor))
            if factor:
                terms.append(f"{'−' if factor < 0 else ''}{size}{name}{subscript(k)}")
        if constant or not terms:
            terms.append(self.number(constant))
        return _added(terms)


def pen_for(problem: Problem) -> Pen:
    """In decimals if the data have any, and none of them is a fraction such as 1/3."""
    denominators = {as_typed(number).denominator for number in numbers_of(problem)}
    all_are_decimals = all(10 ** denominator.bit_length() % denominator == 0 for denominator in denominators)
    return Pen(decimals=all_are_decimals and denominators != {1}, width=width_of(problem))


def equation(*sides: str) -> str:
    """A chain of equal things, with ≈ on both sides of any that is rounded. A side that repeats the last is dropped."""
    text = ""
    previous = None
    for side in sides:
        if side == previous:
            continue
        if previous is not None:
            text += " ≈ " if ROUNDED in side + previous else " = "
        text += side.replace(ROUNDED, "")
        previous = side
    return text


def _added(terms: Iterable[str]) -> str:
    return " + ".join(terms).replace("+ −", "− ").replace(f"+ {ROUNDED}−", f"− {ROUNDED}")


def _tuple(entries: list[str]) -> str:
    return f"({', '.join(entries)})"


def _written_decimal(decimal: Decimal) -> str:
    short = decimal.normalize()
    exponent = short.adjusted()
    if exponent in _PLAIN_EXPONENTS:
        return f"{short:f}".replace("-", "−")
    return f"{short.scaleb(-exponent):f}×10{superscript(exponent)}".replace("-", "−")


def words_with(sentence: str, for_words: Callable[[str], str], for_formula: Callable[[str], str]) -> str:
    """Rewrite a sentence's words in one way, and its formulas in another."""
    pieces = sentence.split("$")
    return "".join(for_formula(piece) if k % 2 else for_words(piece) for k, piece in enumerate(pieces))


def with_matrices(formula: str, for_matrix: Callable[[list[list[str]]], str]) -> str:
    """Rewrite each matrix, from its rows of entries."""
    return re.sub(r"\[(.*?)\]", lambda match: for_matrix([row.split() for row in match[1].split(";")]), formula)


def runs(parts: Sequence[Part]) -> Iterable[str | list[str]]:
    """The parts, with neighbouring sentences joined in a paragraph, and neighbouring formulas in a list."""
    for is_formula, group in groupby(parts, key=lambda part: isinstance(part, Formula)):
        texts = [_text(part) for part in group]
        yield texts if is_formula else " ".join(texts)


def with_rounding_remark(lines: Sequence[Line], remarks: Sequence[str]) -> list[str]:
    """The remarks, and what the sign for rounding means, if any line has it."""
    if any(ROUNDED in _text(part) for line in lines for part in line.parts):
        return [*remarks, _ON_ROUNDING]
    return list(remarks)


def _text(part: Part) -> str:
    return part.text if isinstance(part, Formula) else part
