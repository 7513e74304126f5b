"""Totals, and whether they add up."""

import math
import re
from collections.abc import Sequence
from decimal import Decimal

from permqp.formats.text.names import simplified
from permqp.formats.text.numbers import Cell, Rows, marks_in, read_number

_TOTAL = re.compile(r"(?:grand|sub|row|col|column)?(?:totals?|sums?|summe|gesamt|итого|всего|σ)")


def is_total(label: Cell) -> bool:
    return isinstance(label, str) and (label.strip() == "∑" or bool(_TOTAL.fullmatch(simplified(label))))


def values_of(cells: Sequence[Cell]) -> list[float] | None:
    """None if any cell is not a number."""
    marks = marks_in([cells])
    try:
        return [read_number(cell, marks, []) for cell in cells]
    except ValueError:
        return None


def adds_up(cells: Sequence[Cell], total: Cell, *, rounded: bool) -> bool:
    """With ``rounded``, the total may have been rounded to the digits that it shows."""
    if (values := values_of([*cells, total])) is None:
        return False
    *parts, stated = values
    try:
        error = abs(math.fsum(parts) - stated)
    except OverflowError:
        return False
    return error <= 1e-12 * max(map(abs, values)) or (rounded and rounds_to(math.fsum(parts), stated))


def first_wrong_total(rows: Rows, totals: Sequence[Cell], *, rounded: bool) -> int | None:
    """The first column whose total does not add up."""
    columns = list(zip(*rows, strict=False))
    fitting = (j < len(columns) and adds_up(columns[j], total, rounded=rounded) for j, total in enumerate(totals))
    return next((j for j, fits in enumerate(fitting) if not fits), None)


def rounds_to(value: float, stated: float) -> bool:
    decimals = max(0, -int(Decimal(repr(float(stated))).normalize().as_tuple().exponent))
    return abs(value - stated) <= 0.5 * 10.0**-decimals + 1e-12 * abs(stated)
