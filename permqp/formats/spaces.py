"""No-break spaces and their kin. Web pages put them anywhere; between thousands, they are part of a number."""

import re

_ODD = "\u00a0\u2000-\u200a\u202f\u205f\u3000"
_THOUSANDS = rf"(?<![\w.,])[1-9][0-9]{{0,2}}(?:[{_ODD}][0-9]{{3}})+(?![0-9])"
# The form that a space between thousands takes, so that nothing splits on it.
GROUPING = "\u202f"


def plain_spaces(text: str) -> str:
    """Every odd space is made plain, except those that may stand between thousands."""
    if text.isascii() or not re.search(f"[{_ODD}]", text):
        return text
    return re.sub(f"(?P<number>{_THOUSANDS})|[{_ODD}]", _plain_or_grouping, text)


def _plain_or_grouping(match: re.Match[str]) -> str:
    if match["number"]:
        return re.sub(f"[{_ODD}]", GROUPING, match["number"])
    return " "


def spaces_separate(text: str) -> bool:
    """Whether an odd space stands between two numbers somewhere, where it cannot be grouping thousands."""
    if text.isascii():
        return False
    without_thousands = re.sub(_THOUSANDS, "0", text)
    return bool(re.search(f"[0-9][{_ODD}]+[-−]?[0-9]", without_thousands))
