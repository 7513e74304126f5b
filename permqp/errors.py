"""The exception that bad input raises, and its one special case."""


class InputError(ValueError):
    """Input that cannot be used. The message names the cause and the place.

    ``argument`` is the name of the part at fault (``"N"``, ``"gamma"``, ``"time_limit"``…), and
    ``entry`` the 0-based index within it. Either is None when the fault is not in one place.
    """

    def __init__(self, message: str, argument: str | None = None, entry: tuple[int, ...] | None = None) -> None:
        super().__init__(message)
        self.argument = argument
        self.entry = entry


class NotCertified(InputError):
    """A certificate was not finished, or one that was read does not prove its claim. The message says why."""
