"""Ranges: ``1:8``, ``1..8`` and MATLAB's ``0:0.5:2``, each with both ends included."""

import re
from fractions import Fraction

from permqp.problem import check_size
from permqp.problem.errors import InputError
from permqp.problem.notation import exact, quoted

_NUMBER = r"[-+]?\d{1,18}(?:\.\d{1,18})?"
_RANGE = re.compile(rf"(?P<first>{_NUMBER})(?:\.\.|:(?:(?P<step>{_NUMBER}):)?)(?P<last>{_NUMBER})")


def expanded(name: str, cells: list[str]) -> list[str]:
    """The cells, with each range written out."""
    written: list[str] = []
    for cell in cells:
        bounds = _RANGE.fullmatch(cell)
        if not bounds:
            written.append(cell)
            continue
        first = Fraction(bounds["first"])
        step = Fraction(bounds["step"] or 1)
        last = Fraction(bounds["last"])
        if step == 0 or (last - first) / step < 0:
            raise InputError(f"{name}: the range {quoted(cell)} is empty; the form is first:step:last.", name)
        length = (last - first) // step + 1
        check_size(len(written) + length, name)
        written += _terms(first, step, length)
    return written


def _terms(first: Fraction, step: Fraction, length: int) -> list[str]:
    """Counted in whole numbers, so that 0:0.1:1 does not drift."""
    scale = first.denominator * step.denominator
    start = int(first * scale)
    stride = int(step * scale)
    numerators = range(start, start + length * stride, stride)
    if scale == 1:
        return list(map(str, numerators))  # with every digit, even beyond those of a float
    return [exact(numerator / scale) for numerator in numerators]
