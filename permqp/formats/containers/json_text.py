"""JSON, parsed within the limits on input."""

import json
import math
import re
from typing import Any

import numpy as np

from permqp.errors import InputError
from permqp.formats.limits import MAX_NESTING, check_extent
from permqp.problem.rounding import EXACT_INTEGERS
from permqp.wording.notation import quoted

_STRING = re.compile(r'"(?:[^"\\]|\\.)*+"')
_STRING_OR_SPACE = re.compile(rf"(?P<string>{_STRING.pattern})|[^\S\n]")
_RECORD_ON_EACH_LINE = re.compile(r"\s*\{[^\n{}]*\}[ \t]*\n\s*\{")
_COMMENTS = r"(?:\s*+(?://|#).*+)*+"
_OBJECTS = re.compile(rf'{_COMMENTS}\s*(?:\{{\s*["}}]|\[\s*\{{\s*")')
_ROWS_WITH_TEXT = re.compile(r'\s*+\[\s*\[[^\]]*"')
_DIGITS_TO_ZEROS = bytes.maketrans(b"123456789-[,:\n\t\r", b"000000000       ")


def is_json(text: str) -> bool:
    """Whether it begins as an object does, or a list of them, or rows with text. Rows of numbers are a notation."""
    return bool(_OBJECTS.match(text) or _ROWS_WITH_TEXT.match(text))


def parse_json(text: str) -> Any:
    """Numbers come back as floats, except whole ones that a float would round. A key given twice is refused."""
    text = re.sub(rf"\A{_COMMENTS}", lambda comments: "\n" * comments[0].count("\n"), text)  # lines keep their numbers
    if _RECORD_ON_EACH_LINE.match(text):
        text = "[" + re.sub(r"\}(?=[ \t]*\n\s*\{)", "},", text) + "]"
    bare = _STRING.sub("", text)
    if not bare.isascii():  # no-break spaces, from a web page
        text = _STRING_OR_SPACE.sub(lambda match: match["string"] or " ", text)
    _check_limits(bare)
    parse_int = _unrounded if _may_hold_long_integer(bare) else float  # float is far quicker
    try:
        return json.loads(text, parse_int=parse_int, object_pairs_hook=_without_repeats, strict=False)
    except json.JSONDecodeError as error:
        raise InputError(f"The JSON is broken at line {error.lineno}, column {error.colno}: {error.msg}.") from None


def _check_limits(bare: str) -> None:
    """``bare`` is the text without its strings."""
    check_extent(cells=bare.count(","))
    check_extent(rows=bare.count("[") + bare.count("{"))
    steps = [1 if bracket in "[{" else -1 for bracket in re.findall(r"[\[\]{}]", bare)]
    if np.cumsum(steps).max(initial=0) > MAX_NESTING:
        raise InputError(f"The JSON is nested more than {MAX_NESTING} deep.")


def _may_hold_long_integer(bare: str) -> bool:
    """Whether a number begins with as many digits as 2⁵³ has. A pattern would be slow on a large file."""
    if not bare.isascii():
        return True
    long_start = b" " + b"0" * len(str(EXACT_INTEGERS))
    return long_start in bare.encode().translate(_DIGITS_TO_ZEROS)


def _unrounded(digits: str) -> float | int:
    value = float(digits)
    if abs(value) >= EXACT_INTEGERS and math.isfinite(value) and value != int(digits):
        return int(digits)
    return value


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for key, value in pairs:
        if key in fields:
            raise InputError(f"The JSON gives {quoted(key)} twice; keep one of them.")
        fields[key] = value
    return fields
