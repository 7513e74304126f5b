"""The names that people give to the parts of a problem."""

import re
import unicodedata
from collections.abc import Callable, Iterable

Naming = Callable[[object], str | None]

_NAMES = {"n": "N", "b": "B", "c": "c", "const": "c", "constant": "c"}
_NAMES |= dict.fromkeys(("gamma", "gammas", "γ"), "gamma")
_NAMES |= dict.fromkeys(("label", "labels", "name", "names"), "labels")
_NAMES |= dict.fromkeys(("fixed", "fixedvalue"), "fixed") | dict.fromkeys(("forbidden", "forbiddenvalue"), "forbidden")
_NAMES |= dict.fromkeys(("maximize", "maximise"), "maximize")
_MATRICES = dict.fromkeys(("a", "f", "flow", "flows"), "A") | dict.fromkeys(("d", "distance", "distances"), "D")
_INDEX_HEADINGS = {"", "i", "index", "idx", "id", "row", "no", "nr", "pos", "position", "unnamed0"}


def simplified(text: object) -> str:
    """Lower case, without spaces or punctuation."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", str(text)[:80]).casefold())


def part_named(text: object) -> str | None:
    """``N``, ``B``, ``gamma``, ``c``, ``labels``, ``fixed``, ``forbidden`` or ``maximize``, if the text names it."""
    return _NAMES.get(_bare(text))


def naming_for(names: Iterable[object]) -> Naming:
    """How to name the parts of an input that has these names. With A and no N, it is least squares or an assignment."""
    texts = [name for name in names if isinstance(name, str)]
    has_N = any(part_named(text) == "N" and text.strip() != "n" for text in texts)  # a small n may be the size
    return part_named if has_N or "A" not in map(_part_beside_A, texts) else _part_beside_A


def _part_beside_A(text: object) -> str | None:
    spelt = str(text).strip()
    return spelt if spelt in ("b", "n") else part_named(text) or _MATRICES.get(_bare(text))


def _bare(text: object) -> str:
    # A sign or a power would change the meaning, so "−B" is not B.
    if not isinstance(text, str) or re.search(r"[-−–+*/^]", text):
        return ""
    return re.sub("^(matrix|vector)|(matrix|vector)$", "", simplified(text))


def numbered_part(text: object) -> tuple[str, int] | None:
    """``("N", 2)`` for N2, N_2 or N[2]; likewise for gamma."""
    match = re.fullmatch(r"(n|gamma|γ)([0-9]{1,4})", simplified(text)) if isinstance(text, str) else None
    return (_NAMES[match[1]], int(match[2])) if match else None


def is_index_heading(text: object) -> bool:
    return simplified(text) in _INDEX_HEADINGS
