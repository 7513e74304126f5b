"""Text for a terminal or a pipe: numbers that can be pasted, and words for the symbols that its encoding lacks."""

import re
import sys
import unicodedata
from typing import TextIO

_WORDS = {
    "ᵀ": "^T",
    "×": "x",
    "·": "*",
    "°": " deg",
    "≤": "<=",
    "≥": ">=",
    "≈": "~",
    "∞": "inf",
    "‖": "||",
    "½": "0.5*",
    "Σ": "sum",
    "λ": "lambda",  # Unicode spells it "lamda"
    "“": '"',
    "”": '"',
    "‘": "'",
    "’": "'",
    "–": "-",
    "—": "-",
}
# These would drive a terminal, or turn the direction of what follows. Lines end in \n alone.
_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]")
_POWER_OR_SYMBOL = r"(?P<power>[⁻⁰¹²³⁴-⁹]+)|[^\x00-\x7f]"
_GREEK_NAME = r"GREEK (?P<case>SMALL|CAPITAL) LETTER (?P<letter>\w+)"


def plain_minus(text: str) -> str:
    """With the ASCII minus, which other programs can read."""
    return text.replace("−", "-")


def for_terminal(text: str, stream: TextIO | None = None) -> str:
    """The text in what the encoding of ``stream`` can hold, without control characters.

    By default, that is standard output.
    """
    encoding = getattr(stream or sys.stdout, "encoding", None) or "utf-8"

    def fits(piece: str) -> bool:
        return piece.encode(encoding, "ignore").decode(encoding, "ignore") == piece

    def written(match: re.Match[str]) -> str:
        if fits(match[0]):
            return match[0]
        if match["power"]:
            return "^" + plain_minus(unicodedata.normalize("NFKC", match["power"]))
        return _in_ascii(match[0])

    text = _CONTROL.sub(" ", plain_minus(text))
    if fits(text):
        return text
    return re.sub(_POWER_OR_SYMBOL, written, text)


def _in_ascii(symbol: str) -> str:
    """A letter with no such form is escaped, so that two labels never come to look the same."""
    if symbol in _WORDS:
        return _WORDS[symbol]
    if greek := re.fullmatch(_GREEK_NAME, unicodedata.name(symbol, "")):
        letter = greek["letter"]
        return letter.lower() if greek["case"] == "SMALL" else letter.capitalize()
    plain = unicodedata.normalize("NFKC", symbol)
    if plain.isascii():
        return plain
    return symbol.encode("ascii", "backslashreplace").decode()
