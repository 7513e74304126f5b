"""Plain HTML, for notebooks, files and print. A user's text is escaped."""

import re
from collections.abc import Iterable, Mapping, Sequence
from html import escape

import numpy as np
from numpy.typing import ArrayLike

from permqp.problem.notation import corner_cells

_MOST_SHOWN = 10  # rows and columns
_DIGITS = 8
# What `matrix_html` needs. It undoes what a notebook does to tables.
MATRIX_STYLES = """
table.pq-matrix {
  display: inline-table;
  margin: 0;
  border-inline: 1.5px solid;
  border-radius: 0.4em;
  border-collapse: separate;
  border-spacing: 0.75em 0;
  font-size: inherit;
  line-height: 1.25;
  vertical-align: middle;
}
table.pq-matrix tbody :is(tr, td) {
  padding: 0;
  border: 0;
  background: none;
  text-align: right;
  white-space: nowrap;
}
"""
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
    side_by_side = "display: flex; flex-wrap: wrap; gap: 0.5em 1.5em; align-items: center"
    return f'<style>{MATRIX_STYLES}</style><div style="{side_by_side}">{"".join(parts)}</div>'


def matrix_html(rows: Iterable[Sequence[str]]) -> str:
    """In brackets. The entries are HTML."""
    written = ("".join(f"<td>{entry}</td>" for entry in row) for row in rows)
    return '<table class="pq-matrix">' + "".join(f"<tr>{row}</tr>" for row in written) + "</table>"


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
    return matrix_html(corner_cells(whole.reshape(len(whole), -1), _MOST_SHOWN, _MOST_SHOWN, _DIGITS))
