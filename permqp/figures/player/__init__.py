"""The player: the script and styles that show a film, on the dashboard or in a page of its own."""

import re
from functools import cache
from importlib.resources import files


@cache
def player_script() -> str:
    """The player's modules as one script, which defines ``createPlayer``. Joining them spares a build step."""
    modules = sorted(
        (file for file in files(__name__).iterdir() if file.name.endswith(".js")), key=lambda file: file.name
    )
    joined = "\n".join(module.read_text("utf-8") for module in modules)
    return re.sub(r"^import [^;]*;\n|^export ", "", joined, flags=re.MULTILINE)


@cache
def player_styles() -> str:
    return files(__name__).joinpath("player.css").read_text("utf-8")


@cache
def plotly_script() -> str:
    """The installed plotly.js, with two changes that make it start about ten times sooner.

    If a later version is worded differently, they do not apply, and it is merely slower.
    """
    script = files("plotly").joinpath("package_data", "plotly.min.js").read_text("utf-8")
    # Scatter traces are built in. One line sets up the fifty other kinds, such as maps and WebGL.
    script = re.sub(r"\.register\(\[(?:[\w$]+\(\),){30,}[\w$]+\(\)\]\)", ".register([])", script, count=1)
    # A function in brackets is compiled as it downloads, rather than parsed again when it is called.
    head, opening, body = script.partition("self : this, () => {")
    if opening and body.rstrip().endswith("}));"):
        return f"{head}self : this, (function () {{{body.rstrip().removesuffix(';')});"
    return script
