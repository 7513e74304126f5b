"""Stored pickles of problems may name this class, so it keeps its place. `Problem` drops it as it opens them."""


class Doubt:
    """The numbers that one of a pickled problem's warnings was about."""
