"""The blades around the rotor, as a polar plot."""

import cmath
import math

import numpy as np

from permqp.figures import style
from permqp.figures.style import Spec
from permqp.models.rotor import Rotor, described
from permqp.problem.arrays import Ints
from permqp.problem.notation import number

# Shares of the plot's radius.
_MEAN_RADIUS = 0.7
_LONGEST_BAR = 0.28
_LONGEST_ARROW = 0.4


def rotor_figure(title: str, rotor: Rotor, blades: Ints, unbalance: complex, longest: float, colour: str) -> Spec:
    """Bars show each moment's difference from the mean. An unbalance of size ``longest`` reaches the inner edge."""
    return style.figure(
        f"{title}: unbalance {described(unbalance)}",
        [_bars(rotor, blades, colour), _arrow(unbalance, longest)],
        polar=_polar_axes(rotor),
        margin={"l": 28, "r": 28, "t": 56, "b": 52},
        dragmode=False,
    )


def _bars(rotor: Rotor, blades: Ints, colour: str) -> Spec:
    moments = rotor.moments[blades]
    offsets = moments - rotor.moments.mean()
    lengths = _LONGEST_BAR * offsets / (np.abs(offsets).max() or 1.0)
    hover = []
    patterns = []
    for slot, blade in zip(rotor.slots, blades, strict=True):
        locked = slot in rotor.locks
        place = f"slot {slot} (locked)" if locked else f"slot {slot}"
        hover.append(f"{place}<br>{style.as_text(rotor.serials[blade])}<br>{number(rotor.moments[blade])}")
        patterns.append("x" if locked else "")
    # In degrees. Bars keep clear of each other, unless that would make them too thin to see.
    room = min(float(rotor.gaps.min()), 45)
    thinnest = min(2, 360 / len(blades))
    return {
        "type": "barpolar",
        "name": "moment: outward if above the mean",
        "theta": rotor.degrees.tolist(),
        "r": np.abs(lengths).tolist(),
        "base": (_MEAN_RADIUS + np.minimum(lengths, 0)).tolist(),
        "width": 0.75 * max(room, thinnest),
        "marker": {"color": colour, "pattern": {"shape": patterns}},
        "hovertext": hover,
        "hoverinfo": "text",
    }


def _arrow(unbalance: complex, longest: float) -> Spec:
    angle = math.degrees(cmath.phase(unbalance))
    return {
        "type": "scatterpolar",
        "name": "unbalance",
        "r": [0, _LONGEST_ARROW * abs(unbalance) / (longest or 1.0)],
        "theta": [angle, angle],
        "line": {"color": style.OTHERS[0], "width": 4},
        "marker": {"size": [5, 11]},
        "hoverinfo": "skip",
    }


def _polar_axes(rotor: Rotor) -> Spec:
    n = len(rotor.moments)
    stride = 1 + n // 40
    slots = {
        "tickvals": rotor.degrees[::stride].tolist(),
        "ticktext": list(map(str, rotor.slots[::stride])),
        "direction": "counterclockwise",
        "rotation": 0,
        "showgrid": False,
        "linecolor": style.GRID,
    }
    circle_of_the_mean = {
        "range": [0, 1],
        "tickvals": [_MEAN_RADIUS],
        "showticklabels": False,
        "showline": False,
        "ticks": "",
        "gridcolor": style.NEUTRAL,
    }
    return {"bgcolor": style.CLEAR, "barmode": "overlay", "angularaxis": slots, "radialaxis": circle_of_the_mean}
