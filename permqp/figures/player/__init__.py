"""The player: the script and styles that show a film, on the dashboard or in a page of its own."""

import re
from functools import cache
from importlib.resources import files


@cache
def player_script() -> str:
    """The player's modules as one script, which defines ``createPlayer``."""
    modules = sorted(
        (file for file in files(__name__).iterdir() if file.name.endswith(".js")), key=lambda file: file.name
    )
    return joined_modules([module.read_text("utf-8") for module in modules])


@cache
def player_styles() -> str:
    return files(__name__).joinpath("player.css").read_text("utf-8")


def joined_modules(sources: list[str]) -> str:
    """Join modules that import only from each other, which spares a build step."""
    return re.sub(r"^import [^;]*;\n|^export (?!default)", "", "\n".join(sources), flags=re.MULTILINE)
