"""A long list that is quick to copy."""

from typing import Any, Self, TypeVar

Item = TypeVar("Item")


class SharedItems(list[Item]):
    """Its items are never changed, so even a deep copy of it shares them."""

    def __deepcopy__(self, _: dict[int, Any]) -> Self:
        return type(self)(self)
