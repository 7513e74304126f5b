"""The working as plain text."""

import textwrap
from collections.abc import Sequence

from permqp.wording.notation import printable
from permqp.wording.terminal import plain_minus
from permqp.working.lines import Line
from permqp.working.views.notation import runs, with_rounding_remark, words_with

_WIDTH = 100
_INDENT = " " * 4
_FORMULA_INDENT = " " * 8
_UNBROKEN_SPACE = "\u00a0"


def working_text(lines: Sequence[Line], remarks: Sequence[str]) -> str:
    """Numbered lines, each with its formulas on rows of their own."""
    blocks = [printable(remark) for remark in with_rounding_remark(lines, remarks)]
    for number, line in enumerate(lines, 1):
        rows = [f"{number}. {_plain(line.heading)}"]
        for run in runs(line.parts):
            if isinstance(run, str):
                rows.append(textwrap.fill(_plain(run), _WIDTH, initial_indent=_INDENT, subsequent_indent=_INDENT))
            else:
                rows += [_FORMULA_INDENT + formula for formula in run]
        blocks.append("\n".join(rows))
    return plain_minus("\n\n".join(blocks).replace(_UNBROKEN_SPACE, " "))


def _plain(sentence: str) -> str:
    return words_with(sentence, str, lambda formula: formula.replace(" ", _UNBROKEN_SPACE))
