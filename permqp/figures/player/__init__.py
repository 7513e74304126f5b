"""The player: the script and styles that show a film, on the dashboard or in a page of its own.

drawing/ turns a figure into pixels, input/ hears the viewer, and the scripts beside them keep the time and the layout.
"""

import re
from functools import cache
from importlib.resources import files
from pathlib import Path


@cache
def player_script() -> str:
    """The player's modules as one script, which defines ``createPlayer``. Joining them spares a build step."""
    return re.sub(r"^import [^;]*;\n|^export ", "", _joined("*.js"), flags=re.MULTILINE)


@cache
def player_styles() -> str:
    return _joined("*.css")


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


def _joined(pattern: str) -> str:
    return "\n".join(path.read_text("utf-8") for path in sorted(Path(__file__).parent.rglob(pattern)))
