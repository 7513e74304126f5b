"""The names that people give to the parts of a problem."""

import re
import unicodedata
from collections.abc import Iterable
from typing import TypeVar

from permqp.errors import InputError
from permqp.notation import quoted

Value = TypeVar("Value")

_NAMES = {"n": "N", "b": "B", "c": "c", "const": "c", "constant": "c"}
_NAMES |= dict.fromkeys(("gamma", "gammas", "γ"), "gamma")
_NAMES |= dict.fromkeys(("label", "labels", "name", "names"), "labels")


def simplified(text: object) -> str:
    """Lower case, without spaces or punctuation."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", str(text)[:80]).casefold())


def part_named(text: object) -> str | None:
    """``N``, ``B``, ``gamma``, ``c`` or ``labels``, if the text is one of their names."""
    # A sign or a power would change the meaning, so "−B" is not B.
    if not isinstance(text, str) or re.search(r"[-−–+*/^]", text):
        return None
    return _NAMES.get(re.sub("^(matrix|vector)|(matrix|vector)$", "", simplified(text)))


def numbered_part(text: object) -> tuple[str, int] | None:
    """``("N", 2)`` for N2, N_2 or N[2]; likewise for gamma."""
    match = re.fullmatch(r"(n|gamma|γ)([0-9]{1,4})", simplified(text)) if isinstance(text, str) else None
    return (_NAMES[match[1]], int(match[2])) if match else None


def by_part(items: Iterable[tuple[str, Value]], notes: list[str]) -> tuple[dict[str, Value], Value | None]:
    """Sort named values into the parts of a problem. A small n beside a capital N is the size, and comes second."""
    pairs = list(items)
    has_capital = any(name.strip() == "N" for name, _ in pairs)
    parts: dict[str, Value] = {}
    size, ignored = None, []
    for name, value in pairs:
        part = part_named(name)
        if has_capital and name.strip() == "n":
            size = value
        elif part is None:
            ignored.append(name)
        elif part in parts:
            raise InputError(f"{part} is given twice; keep one of them.", part)
        else:
            parts[part] = value
    note_ignored(ignored, notes)
    return parts, size


def note_ignored(things: Iterable[object], notes: list[str]) -> None:
    if names := [quoted(thing) for thing in things]:
        notes.append("Ignored: " + ", ".join(names[:6]) + (f" and {len(names) - 6} more." if names[6:] else "."))
