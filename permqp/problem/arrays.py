"""Names for the array types used throughout, and what every floor does with arrays."""

from typing import Any, Self, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.signedinteger[Any]]
Bools = NDArray[np.bool_]

Item = TypeVar("Item")


def kinds_of(gamma: Floats) -> Ints:
    """Number the distinct values (or rows) of γ in rising order."""
    return np.unique(gamma + 0.0, axis=0, return_inverse=True)[1].ravel()


def make_read_only(*arrays: NDArray[Any]) -> None:
    """In place. Views that are taken afterwards are read-only too."""
    for array in arrays:
        array.flags.writeable = False


class SharedItems(list[Item]):
    """Its items are never changed, so even a deep copy of it shares them."""

    def __deepcopy__(self, _: dict[int, Any]) -> Self:
        return type(self)(self)
