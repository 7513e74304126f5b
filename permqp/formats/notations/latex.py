"""LaTeX, rewritten in the bracket notation that the other readers know."""

import re

_FONT = re.compile(r"\\(?:math(?:bf|sf|rm|it)|boldsymbol|bm|vec|text(?:bf)?)\s*\{([^{}]*)\}")
_FRACTION = re.compile(r"([0-9.] ?)?\\[dt]?frac ?(?:\{ ?(-?\d+) ?\}|(\d)) ?(?:\{ ?(\d+) ?\}|(\d))")
_POWER = re.compile(r"(?: ?\\(?:times|cdot) ?|(?<![0-9.])(?P<alone>))10\^(?:\{(?P<long>[-+]?\d+)\}|(?P<short>\d))")
_MATRIX = r"\{(?:\w*matrix\*?|array)\}"
_NOISE = re.compile(r"\\(?:begin|end)\{[a-zA-Z]+\*?\}|\\(?:left|right|hline|q?quad)\b|\\[,;:! \[\]]|\$")


def without_fonts(text: str) -> str:
    return _FONT.sub(r"\1", re.sub(r"\\h?phantom\{[^{}]*\}", "", text)) if "\\" in text else text


def without_latex(text: str) -> str:
    if "\\" not in text and "{,}" not in text and "$" not in text:
        return text
    text = without_fonts(text)
    if "\\" in text:  # line ends mean nothing in LaTeX
        text = " ".join(text.split())
    text = re.sub(r"\\\\(?:\[\d+\w\w\])?", ";", text)
    text = re.sub(r"(?<=\d)\\,(?=\d{3}(?!\d))", "", text)
    text = re.sub(r"\{,\}(?!\d{3}(?!\d))", ".", text).replace("{,}", ",")
    # A number before a fraction may add to it or multiply it; the dot gets it refused.
    text = _FRACTION.sub(lambda m: f"{m[1] + '·' if m[1] else ''}{m[2] or m[3]}/{m[4] or m[5]}", text)
    text = _POWER.sub(lambda m: f"{'1' * (m['alone'] is not None)}e{m['long'] or m['short']}", text)
    # As brackets, so that a sign or a factor in front cannot run into the first entry.
    text = re.sub(rf"\\begin{_MATRIX}(?:\[[a-z]\]|\{{[a-z| ]*\}})?", "[", text)
    text = re.sub(rf"\\end{_MATRIX}", "]", text)
    text = _NOISE.sub(" ", text).replace("\\{", "{").replace("\\}", "}")
    text = re.sub(r"([&;(\[,]) *+- ", r"\1-", text).replace("&", "\t")
    return re.sub(r"(?<=[\])}]) *+(?:(?=\^)|\.\s*$)", "", text)
