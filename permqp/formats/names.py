"""The names that people give to rows, to columns and to the parts of a problem."""

import re
import unicodedata
from collections.abc import Callable, Collection, Iterable
from difflib import get_close_matches

from permqp.problem.notation import exact

# From a name in a file to the part that it names, if any.
Naming = Callable[[object], str | None]

_SPELLINGS = {
    "N": ["n"],
    "B": ["b"],
    "c": ["c", "const", "constant"],
    "gamma": ["gamma", "gammas", "γ"],
    "labels": ["label", "labels", "name", "names"],
    "fixed": ["fixed", "fixedvalue"],
    "forbidden": ["forbidden", "forbiddenvalue"],
    "maximize": ["maximize", "maximise"],
}
_NAMES = {spelling: part for part, spellings in _SPELLINGS.items() for spelling in spellings}
# Parts only of an input that has no N.
_MATRICES = {"a": "A", "f": "A", "flow": "A", "flows": "A", "d": "D", "distance": "D", "distances": "D"}
_INDEX_HEADINGS = {"", "i", "index", "idx", "id", "row", "no", "nr", "pos", "position", "unnamed0"}
# These describe a file, and cannot be part of what it asks.
_DESCRIBING = re.compile(
    r"(?:title|name|description|comment|note|remark|author|operator|source|date|created|exported|version|format|unit|id"
    r"|(?:work|purchase) order|report|page|table|figure|week|exercise)s?(?: (?:no|number))?[ .:#\d]*",
    re.IGNORECASE,
)


def label_from(cell: str | float) -> str:
    """A cell as a name, without the guard that a saved CSV gives it."""
    if not isinstance(cell, str):
        return exact(cell)
    if cell.startswith("'") and needs_guard(cell[1:]):
        return cell[1:]
    return cell.strip()


def needs_guard(text: str) -> bool:
    """Whether a spreadsheet would take it for a formula, or trim it, unless a quote is put in front."""
    return text.startswith(("=", "+", "-", "@", "'")) or text != text.strip()


def simplified(text: object) -> str:
    """Lower case, without spaces or punctuation."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", str(text)[:80]).casefold())


def part_named(text: object) -> str | None:
    """``N``, ``B``, ``gamma``, ``c``, ``labels``, ``fixed``, ``forbidden`` or ``maximize``, if the text names it."""
    return _NAMES.get(_bare(text))


def nearest_part(name: str) -> str | None:
    """The part that a misspelt name is most like."""
    bare = simplified(name)
    if bare.startswith("min"):  # it is spelt much like its opposite
        return None
    if len(bare) <= 2 and bare[:1] in ("n", "b", "c"):  # too short to be like anything
        return _NAMES[bare[0]]
    nearest = get_close_matches(bare, _NAMES, 1, cutoff=0.6)
    return _NAMES[nearest[0]] if nearest else None


def describes(name: str) -> bool:
    """Whether the name is one such as “date” or “work order”, which says what a file is and not what it asks."""
    return bool(_DESCRIBING.fullmatch(name.strip().replace("_", " ")))


def naming_for(names: Iterable[object]) -> Naming:
    """How to name the parts of an input that has these names. With A and no N, it is least squares or an assignment."""
    texts = [name for name in names if isinstance(name, str)]
    has_N = any(part_named(text) == "N" and text.strip() != "n" for text in texts)  # a small n may be the size
    if not has_N and "A" in map(_part_beside_A, texts):
        return _part_beside_A
    return part_named


def main_parts(names: Collection[str]) -> set[str]:
    """Which of N, A and γ are among them. A small n may be only a size."""
    part_of = naming_for(names)
    return {str(part_of(name)) for name in names if name != "n"} & {"N", "A", "gamma"}


def _part_beside_A(text: object) -> str | None:
    spelt = str(text).strip()
    if spelt in ("b", "n"):  # here they are not B and N
        return spelt
    return part_named(text) or _MATRICES.get(_bare(text))


def _bare(text: object) -> str:
    # A sign or a power would change the meaning, so "−B" is not B.
    if not isinstance(text, str) or re.search(r"[-−–+*/^]", text):
        return ""
    return re.sub("^(matrix|vector)|(matrix|vector)$", "", simplified(text))


def numbered_part(text: object) -> tuple[str, int] | None:
    """``("N", 2)`` for N2, N_2 or N[2]; likewise for gamma and A."""
    if not isinstance(text, str):
        return None
    match = re.fullmatch(r"(?P<name>n|a|gamma|γ)(?P<number>[0-9]{1,4})", simplified(text))
    if not match:
        return None
    return _NAMES.get(match["name"], "A"), int(match["number"])


def part_in_heading(heading: object) -> str | None:
    """The part that a column belongs to, whether it is the whole of it or one of several."""
    numbered = numbered_part(heading)
    return numbered[0] if numbered else part_named(heading)


def is_index_heading(text: object) -> bool:
    """Whether a column with this heading, or with none, may merely number the rows."""
    return simplified(text) in _INDEX_HEADINGS


def heads_names(heading: object) -> bool:
    """Whether a first column with this heading, or with none, holds names even if they are numbers."""
    return is_index_heading(heading) or simplified(heading) in ("name", "label", "item")
