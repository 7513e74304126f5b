"""The working as a LaTeX document, all in ASCII, so that any engine compiles it."""

import re
import unicodedata
from collections.abc import Sequence
from functools import cache

from permqp.problem.notation import printable
from permqp.teaching.working.notation import TITLE, Line, runs, with_matrices, with_rounding_remark, words_with

_DOCUMENT = r"""\documentclass[11pt]{article}
\usepackage{amsmath}
\usepackage[margin=2cm]{geometry}
\setlength{\parindent}{0pt}
%% Each formula is a paragraph, so that a long one is broken like a sentence.
\newenvironment{formulas}{\par\smallskip\leftskip=1.5em\lineskiplimit=3pt\lineskip=3pt}{\par\smallskip}
\begin{document}
\raggedright
\section*{%(title)s}
%(remarks)s
\begin{enumerate}
%(items)s
\end{enumerate}
\end{document}
"""
_SYMBOLS = {
    "α": r"\alpha ",
    "γ": r"\gamma ",
    "δ": r"\delta ",
    "λ": r"\lambda ",
    "φ": r"\varphi ",
    "Θ": r"\Theta ",
    "Σ": r"\Sigma ",
    "ᵀ": r"^{\mathsf T}",
    "°": r"^\circ ",
    "−": "-",
    "×": r"\times ",
    "·": r"\cdot ",
    "‖": r"\|",
    "≈": r"\approx ",
    "≤": r"\le ",
    "≥": r"\ge ",
    "<": "<",
    ">": ">",
    "|": "|",
}
_TO_SYMBOLS = str.maketrans(_SYMBOLS)
_IN_WORDS = {"“": "``", "”": "''", "‘": "`", "’": "'", "–": "--", "—": "---", "…": r"\dots{}", "ß": r"\ss{}"}
# TeX's own signs, and those that its usual font has something else in place of, are taken from the typewriter font.
_RESERVED = '\\{}$&#^_%~"`'
_ACCENTS = {
    "\u0300": "`",
    "\u0301": "'",
    "\u0302": "^",
    "\u0303": "~",
    "\u0308": '"',
    "\u030a": "r",
    "\u030c": "v",
    "\u0327": "c",
}


def working_latex(lines: Sequence[Line], remarks: Sequence[str]) -> str:
    """Users' text stays text: no sign in it means anything to TeX."""
    paragraphs = [rf"\textit{{{_words(printable(text))}}}\par" for text in with_rounding_remark(lines, remarks)]
    return _DOCUMENT % {"title": TITLE, "remarks": "\n".join(paragraphs), "items": "\n".join(map(_item, lines))}


def _item(line: Line) -> str:
    rows = [rf"\item {{\bfseries\boldmath {_sentence(line.heading)}}}\par\nopagebreak"]
    for run in runs(line.parts):
        if isinstance(run, str):
            rows.append(_sentence(run))
        else:
            rows += [r"\begin{formulas}", "\\par\n".join(map(_formula, run)), r"\end{formulas}"]
    return "\n".join(rows)


def _sentence(sentence: str) -> str:
    return words_with(sentence, _words, _formula)


def _words(text: str) -> str:
    # TeX reads a line of any length no further than its buffer, so there is a new line after each sentence.
    return "".join(map(_character, unicodedata.normalize("NFC", text))).replace(". ", ".\n")


@cache
def _character(character: str) -> str:
    """One that the usual fonts lack is written as its code, so that two labels never come to look the same."""
    decomposed = unicodedata.normalize("NFD", character)
    base = decomposed[0]
    mark = decomposed[1:]
    is_accented = base.isascii() and base.isalpha() and mark in _ACCENTS
    if character in _RESERVED:
        return rf"{{\upshape\ttfamily\char{ord(character)}}}"
    if character in _IN_WORDS:
        return _IN_WORDS[character]
    if character in _SYMBOLS or re.match("[₀-₉⁻⁰¹²³⁴-⁹]", character):
        return _formula(character)
    if character.isascii():
        return character
    if is_accented:
        return f"\\{_ACCENTS[mark]}{{{base}}}"
    return f"[U+{ord(character):04X}]"


def _formula(formula: str) -> str:
    text = re.sub(r"\b[a-z]{4,}\b", r"\\text{\g<0>}", formula)
    text = with_matrices(text, _matrix)
    text = re.sub(r"(\d+)/(\d+)", r"\\tfrac{\1}{\2}", text)
    text = re.sub("[₀-₉]+", lambda match: f"_{{{unicodedata.normalize('NFKC', match[0])}}}", text)
    text = re.sub("[⁻⁰¹²³⁴-⁹]+", lambda match: f"^{{{unicodedata.normalize('NFKC', match[0])}}}", text)
    text = text.replace(",  ", r",\quad ").replace(", ", r",\allowbreak ")
    return "$" + text.translate(_TO_SYMBOLS) + "$"


def _matrix(rows: list[list[str]]) -> str:
    body = r" \\ ".join(" & ".join(row) for row in rows)
    return rf"\left(\begin{{array}}{{{'r' * len(rows[0])}}} {body} \end{{array}}\right)"
