"""Limits on input. Each is checked before the memory that it guards is spent."""

import numpy as np

from permqp.problem import MAX_SIZE
from permqp.problem.errors import InputError

MAX_FILE_MB = 200
MAX_UNPACKED_MB = 300
MAX_NESTING = 8
# Room for the longest A and b, one under the other; and for the largest N, with labels and a title around it.
MAX_ROWS = 250_000
MAX_COLUMNS = MAX_SIZE + 100
MAX_CELLS = 3 * MAX_COLUMNS**2
_COUNTED_AT_ONCE = 2**22  # characters


def check_file_size(size: int) -> None:
    """Refuse an input of too many bytes."""
    if size > MAX_FILE_MB * 10**6:
        raise InputError(f"The input is larger than the limit of {MAX_FILE_MB} MB.")


def check_unpacked_size(size: int) -> None:
    """Refuse a compressed file that would come to too many bytes."""
    if size > MAX_UNPACKED_MB * 10**6:
        raise InputError(f"The file unpacks to more than the limit of {MAX_UNPACKED_MB} MB.")


def check_extent(rows: int = 0, columns: int = 0, cells: int = 0) -> None:
    """Refuse a table that is too large in any of the ways given."""
    for found, most, what in ((rows, MAX_ROWS, "rows"), (columns, MAX_COLUMNS, "columns"), (cells, MAX_CELLS, "cells")):
        if found > most:
            raise InputError(f"The input has more than {most:,} {what}; the limit is n = {MAX_SIZE}.")


def check_numbers(text: str) -> None:
    """A quick count of entries, before any slower look at a long text."""
    if len(text) <= 2 * MAX_CELLS:  # each entry takes a character, and so does the gap after it
        return
    found = 0
    for start in range(0, len(text), _COUNTED_AT_ONCE):
        codes = np.frombuffer(text[start : start + _COUNTED_AT_ONCE].encode("ascii", "replace"), np.uint8)
        between = (codes <= ord(" ")) | (codes == ord(",")) | (codes == ord(";"))
        ends_entry = ~between[:-1] & between[1:]
        found += int(np.count_nonzero(ends_entry))
        check_extent(cells=found)
