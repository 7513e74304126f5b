"""How long it takes to try every ordering."""

import math

from permqp.figures import style
from permqp.figures.motion import tagged
from permqp.figures.style import Spec, dot, series, stroke
from permqp.problem.notation import duration

PER_SECOND = 1e9
SIZES = range(3, 29)
_MARKS = {
    "a microsecond": 1e-6,
    "a second": 1,
    "an hour": 3600,
    "a year": 3.156e7,
    "10,000 years": 3.156e11,
    "age of the<br>universe": 4.35e17,
}


def growth_chart(n: int) -> Spec:
    """The time against the size, on a log scale, with this ``n`` marked."""
    seconds = {size: math.factorial(size) / PER_SECOND for size in SIZES}
    mark = dot(style.PATH, 18, text=[duration(seconds[n])], size=18)
    traces = [
        series("", list(SIZES), [math.log10(time) for time in seconds.values()], **stroke(style.NEUTRAL, 3)),
        tagged(series("chosen", [n], [math.log10(seconds[n])], **mark)),
    ]
    y = style.axis(range=[-10, 22], tickvals=[math.log10(time) for time in _MARKS.values()], ticktext=list(_MARKS))
    x = style.axis("how many numbers, n", range=[2, 29], showgrid=False)
    title = "Trying every order, a billion a second"
    return style.sketch({0: title}, traces, x, y, {"l": 92.0, "r": 4, "t": 2, "b": 40})
