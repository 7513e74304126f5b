"""Matrix Market files. SciPy reads them, once every line is known to hold just what its banner says."""

import io
import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from permqp.errors import InputError
from permqp.formats.account import Account
from permqp.formats.containers.opening import opening
from permqp.formats.limits import check_extent
from permqp.formats.text.numbers import Marks, first_repeat, read_number
from permqp.numeric.arrays import Floats
from permqp.problem import check_size, real_array
from permqp.problem.rounding import EXACT_INTEGERS
from permqp.wording.notation import counted, quoted

_BANNER = re.compile(r"\s*%%?MatrixMarket\b(.*)", re.IGNORECASE)
_READABLE = re.compile(r"matrix (coordinate|array) (real|double|integer|pattern) (general|symmetric|skew-symmetric)")
_INDEX = "[0-9]{1,9}"
_VALUES = {"integer": r"-?[0-9]{1,18}", "real": r"-?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"}

# A line's number in the file, and its text.
_Line = tuple[int, str]


@dataclass(frozen=True)
class _Banner:
    """What the first line says: its ``words`` as they stand, and the three choices among them."""

    words: str
    layout: str
    field: str
    symmetry: str

    @property
    def lists_places(self) -> bool:
        """Whether each entry begins with its row and its column."""
        return self.layout == "coordinate"


def is_matrix_market(text: str) -> bool:
    """Whether it begins with the format's banner."""
    return bool(_BANNER.match(text[:2000]))


def read_matrix_market(text: str, account: Account) -> tuple[Floats, str]:
    """The matrix, and whatever follows its last entry, with the same line numbers as in the file."""
    check_extent(cells=text.count("\n"))
    lines = [(number, " ".join(line.split())) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    _, first_line = lines[0]
    banner = _banner(first_line)
    content = [(number, line) for number, line in lines if not line.startswith("%")]
    sizes_at, sizes = content[0] if content else (2, "")
    shape, count = _promised(sizes_at, sizes, banner)
    entries = _checked_entries(content[1 : 1 + count], banner)
    rest = content[1 + count :]
    _check_count(sizes_at, count, entries, rest)
    if banner.lists_places:
        _check_places(entries, shape, banner, account)
    matrix = _matrix(banner, sizes, entries)
    if np.abs(matrix).max() >= EXACT_INTEGERS:
        _check_digits(entries)
    if not rest:
        return matrix, ""
    rest_at, _ = rest[0]
    skipped = rest_at - 1
    return matrix, "\n" * skipped + "\n".join(text.split("\n")[skipped:])


def _banner(line: str) -> _Banner:
    words = _BANNER.sub(r"\1", line).strip().lower()
    choices = _READABLE.fullmatch(words)
    if not choices or words.startswith("matrix array pattern"):
        raise InputError(f"Line 1: a Matrix Market file of the kind {quoted(words, 60)} is not read. It must be real.")
    layout, field, symmetry = choices.groups()
    return _Banner(words, layout, field.replace("double", "real"), symmetry)


def _promised(number: int, line: str, banner: _Banner) -> tuple[tuple[int, int], int]:
    """The shape and the number of entries, from the line of sizes."""
    form = "[1-9][0-9]{0,17} [1-9][0-9]{0,17}"
    wanted = "rows and columns"
    if banner.lists_places:
        form += " [0-9]{1,17}"
        wanted = "rows, columns and entries"
    if not re.fullmatch(form, line):
        raise InputError(f"Line {number}: {quoted(line)} should give the Matrix Market file's numbers of {wanted}.")
    rows, columns, *stated = map(int, line.split())
    check_size(max(rows, columns), "The matrix")
    if banner.symmetry != "general" and rows != columns:
        raise InputError(f"Line {number}: a {banner.symmetry} matrix must be square, but this is {rows}×{columns}.")
    if banner.lists_places:
        [count] = stated
    elif banner.symmetry == "general":
        count = rows * columns
    elif banner.symmetry == "symmetric":
        count = rows * (rows + 1) // 2
    else:
        count = rows * (rows - 1) // 2
    return (rows, columns), count


def _checked_entries(lines: list[_Line], banner: _Banner) -> list[_Line]:
    """Without plus signs, which SciPy does not take."""
    words = [_INDEX, _INDEX] if banner.lists_places else []
    if banner.field != "pattern":
        words.append(_VALUES[banner.field])
    form = re.compile(" ".join(words))
    entries = []
    for number, line in lines:
        if "+" in line:
            line = re.sub(r"(?<!\S)\+", "", line)
        if not form.fullmatch(line):
            raise InputError(f"Line {number}: {quoted(line)} is not an entry of a Matrix Market “{banner.words}”.")
        entries.append((number, line))
    return entries


def _check_count(sizes_at: int, count: int, entries: list[_Line], rest: list[_Line]) -> None:
    promise = f"Line {sizes_at} promises {counted(count, 'entry', 'entries')}"
    if len(entries) < count:
        raise InputError(f"{promise}, but the file has fewer.")
    if rest:
        _, following = rest[0]
        if re.match("[-+.0-9]", following):
            raise InputError(f"{promise}, but the file has more.")


def _check_places(entries: list[_Line], shape: tuple[int, int], banner: _Banner, account: Account) -> None:
    rows, columns = shape
    places = np.array([line.split(" ", 2)[:2] for _, line in entries], dtype=int).reshape(-1, 2)
    outside = ((places < 1) | (places > shape)).any(axis=1)
    if outside.any():
        number, line = entries[outside.argmax()]
        raise InputError(f"Line {number}: {quoted(line)} lies outside the {rows}×{columns} matrix, counted from 1.")
    if banner.symmetry != "general":
        places = np.sort(places)  # an entry and its mirror image are one
    i, j = places.T
    again = first_repeat(i * (columns + 1) + j)
    if again is not None:
        number, _ = entries[again]
        account.warn(
            f"Line {number} gives an entry a second time, and such entries were added up. "
            "If that is not meant, list each entry once; in a symmetric file, list only one triangle."
        )


def _matrix(banner: _Banner, sizes: str, entries: list[_Line]) -> Floats:
    import scipy.io

    head = f"%%MatrixMarket matrix {banner.layout} {banner.field} {banner.symmetry}"
    stream: Any = io.StringIO("\n".join([head, sizes, *(line for _, line in entries), ""]))
    with opening("Matrix Market"):
        return real_array("The matrix", scipy.io.mmread(stream, spmatrix=False))


def _check_digits(entries: list[_Line]) -> None:
    for number, line in entries:
        try:
            read_number(line.split()[-1], Marks(frozenset(".")), [])
        except ValueError as cause:
            raise InputError(f"Line {number}: {cause}.") from None
