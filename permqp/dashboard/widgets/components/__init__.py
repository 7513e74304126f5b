"""What Streamlit does not offer, each as a script and the Python that mounts it."""

from functools import cache
from importlib.resources import files


@cache
def source(name: str) -> str:
    """The text of a file in this folder, read once."""
    return files(__package__).joinpath(name).read_text("utf-8")
