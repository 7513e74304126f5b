"""The working as HTML: for a page of its own, a notebook, or the dashboard."""

from collections.abc import Sequence
from functools import cache
from html import escape
from pathlib import Path

from permqp.problem.html import MATRIX_STYLES, matrix_html, page_html, text_html
from permqp.teaching.working.notation import TITLE, Line, Part, runs, with_matrices, with_rounding_remark, words_with

_LONGEST_UNBROKEN = 30  # characters of a formula among words


def working_page(lines: Sequence[Line], remarks: Sequence[str]) -> str:
    """A whole page."""
    return paper_page(TITLE, f"<h1>{TITLE}</h1>\n{_remarks_html(lines, remarks)}{lines_html(lines)}")


def working_fragment(lines: Sequence[Line], remarks: Sequence[str], frames: Sequence[int] | None = None) -> str:
    """With its styles, which touch nothing else on the page."""
    return f"<style>{working_styles()}</style>{_remarks_html(lines, remarks)}{lines_html(lines, frames)}"


def paper_page(title: str, body: str) -> str:
    """A page that is styled for print. ``body`` is HTML."""
    return page_html(title, working_styles() + _styles("paper.css"), f"<main>\n{body}\n</main>")


def working_styles() -> str:
    """The CSS that `lines_html` and `formula_html` need."""
    return MATRIX_STYLES + _styles("working.css")


def _remarks_html(lines: Sequence[Line], remarks: Sequence[str]) -> str:
    """A paragraph for each."""
    return "".join(f'<p class="pq-remark">{text_html(text)}</p>\n' for text in with_rounding_remark(lines, remarks))


def lines_html(lines: Sequence[Line], frames: Sequence[int] | None = None) -> str:
    """A numbered list. Given the frame of each line, its heading is a button for the player."""
    items = []
    for k, line in enumerate(lines):
        heading = sentence_html(line.heading)
        if frames is None:
            heading = f"<b>{heading}</b>"
        else:
            heading = f'<button type="button" data-seeks="{frames[k]}">{heading}</button>'
        items.append(f"<li>{heading}{parts_html(line.parts)}</li>\n")
    return f'<ol class="pq-working">\n{"".join(items)}</ol>'


def parts_html(parts: Sequence[Part]) -> str:
    """Sentences and formulas, such as stand under a line's heading."""
    blocks = []
    for run in runs(parts):
        if isinstance(run, str):
            blocks.append(f"<p>{sentence_html(run)}</p>")
        else:
            formulas = "".join(f"<div>{formula_html(formula)}</div>" for formula in run)
            blocks.append(f'<div class="pq-formulas">{formulas}</div>')
    return "".join(blocks)


def sentence_html(sentence: str) -> str:
    """Words, in which no short formula is broken across rows."""
    return words_with(sentence, _escaped, _among_words)


def formula_html(formula: str) -> str:
    """With each matrix as a table."""
    return with_matrices(_escaped(formula), matrix_html)


def _among_words(formula: str) -> str:
    if len(formula) <= _LONGEST_UNBROKEN:
        formula = formula.replace(" ", "\u00a0")
    return _escaped(formula)


def _escaped(text: str) -> str:
    return escape(text, quote=False)


@cache
def _styles(name: str) -> str:
    return (Path(__file__).parent / name).read_text("utf-8")
