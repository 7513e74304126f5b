"""What all the views need to know of how lines are written."""

import re
from collections.abc import Callable, Iterable, Sequence
from itertools import groupby

from permqp.working.lines.line import Formula, Line, Part
from permqp.working.lines.pen import ROUNDED

TITLE = "The working"
_ON_ROUNDING = f"A number with {ROUNDED} is rounded, to be read. The proof itself uses the exact one."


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
