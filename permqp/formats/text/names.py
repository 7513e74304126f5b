"""The names that people give to the parts of a problem."""

import re
import unicodedata

_NAMES = {"n": "N", "b": "B", "c": "c", "const": "c", "constant": "c"}
_NAMES |= dict.fromkeys(("gamma", "gammas", "γ"), "gamma")
_NAMES |= dict.fromkeys(("label", "labels", "name", "names"), "labels")
_INDEX_HEADINGS = {"", "i", "index", "idx", "id", "row", "no", "nr", "pos", "position", "unnamed0"}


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


def is_index_heading(text: object) -> bool:
    return simplified(text) in _INDEX_HEADINGS
