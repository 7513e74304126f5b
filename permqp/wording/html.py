"""Plain HTML, for notebooks, files and print. Facts need no style sheet, and their text is escaped."""

import re
from collections.abc import Iterable, Mapping, Sequence
from html import escape

import numpy as np
from numpy.typing import ArrayLike

from permqp.wording.notation import corner_cells

_MOST_SHOWN = 10  # rows and columns
_DIGITS = 8
_CELL = "padding: 0 0.4em; border: 0; background: none"
_BRACKETS = "display: inline-table; vertical-align: middle; border-inline: 1.5px solid; border-radius: 0.4em"
_PAGE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>
{styles}
</style>
{body}
</html>
"""


def page_html(title: str, styles: str, body: str) -> str:
    """A whole page. ``body`` is HTML."""
    return _PAGE.format(title=escape(title), styles=styles, body=body)


def text_html(text: str) -> str:
    """Shown as typed. Notebooks typeset what stands between $ signs or after a backslash, but not across elements."""
    return re.sub(r"[$\\]", r"<span>\g<0></span>", escape(text))


def paragraphs_html(sentences: Iterable[str]) -> str:
    """One for each."""
    return "".join(f'<p style="overflow-wrap: anywhere">{text_html(sentence)}</p>' for sentence in sentences)


def arrays_html(arrays: Mapping[str, ArrayLike]) -> str:
    """Side by side, each after its name. A list is a column, and a large array shows its corner."""
    parts = (
        f'<span style="white-space: nowrap">{escape(name)} = {_array(array)}</span>' for name, array in arrays.items()
    )
    return f'<div style="display: flex; flex-wrap: wrap; gap: 0.5em 1.5em; align-items: center">{"".join(parts)}</div>'


def facts_html(facts: Mapping[str, str]) -> str:
    """A table, with a row for each name."""
    look = "padding: 0.1em 0.8em 0.1em 0; text-align: left; vertical-align: top"
    rows = (
        f'<tr><th scope="row" style="{look}">{text_html(name)}</th><td style="{look}">{text_html(text)}</td></tr>'
        for name, text in facts.items()
    )
    return f"<table>{''.join(rows)}</table>"


def _array(array: ArrayLike) -> str:
    whole = np.asarray(array)
    rows = corner_cells(whole.reshape(len(whole), -1), _MOST_SHOWN, _MOST_SHOWN, _DIGITS)
    return f'<table style="{_BRACKETS}; border-collapse: separate">{"".join(map(_row, rows))}</table>'


def _row(cells: Sequence[str]) -> str:
    written = "".join(f'<td style="{_CELL}; text-align: right">{cell}</td>' for cell in cells)
    return f'<tr style="{_CELL}">{written}</tr>'
