"""A small search by branch and bound, as a tree that grows frame by frame."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from permqp.figures import style
from permqp.figures.motion import shown_from
from permqp.figures.style import Spec, dot, series, stroke, words
from permqp.problem.notation import number


@dataclass(frozen=True)
class Node:
    """The orderings that begin with ``path``. They appear at the frame ``born``, and may be ``cut`` at a later one."""

    path: tuple[int, ...]
    floor: float
    born: int
    cut: int | None = None


def node_name(path: tuple[int, ...], n: int) -> str:
    """Such as 21??, for the orderings of four that begin with 2 and 1."""
    if not path:
        return "all"
    return "".join(map(str, path)) + "?" * (n - len(path))


def branches_chart(nodes: Sequence[Node], n: int, best: Node) -> Spec:
    """The root is on the left, so that a narrow screen has room for every label."""
    columns = sorted({len(node.path) for node in nodes})
    rows = _rows(nodes)
    traces = []
    for node in nodes:
        x = columns.index(len(node.path))
        y = rows[node.path]
        whole = len(node.path) == n
        value = f"\u2009{'=' if whole else '≥'} {number(round(node.floor, 1))}"
        drawn = [
            series("", [x], [y], **words([node_name(node.path, n)], None, 15, bold=True, at="middle left")),
            series(
                "floor",
                [x],
                [y],
                **words([value], style.DEPTH if whole else style.BOUND, 14, bold=True, at="middle right"),
            ),
        ]
        if node.path:
            parent = rows[node.path[: columns[x - 1]]]
            link = series("", [x - 0.6, x - 0.5, x - 0.5, x - 0.42], [parent, parent, y, y], **stroke(style.NEUTRAL, 2))
            drawn.append(link)
        traces += [shown_from(trace, node.born) for trace in drawn]
        if node.cut is not None:
            traces.append(shown_from(series("ruled out", [x + 0.58], [y], **dot(style.RULED_OUT, 14, "x")), node.cut))
    star = series("optimum", [len(columns) - 0.45], [rows[best.path]], **dot(style.BEST, 22, "star"))
    traces.append(shown_from(star, max(node.cut or 0 for node in nodes)))
    across = {"visible": False, "range": [-0.45, len(columns) - 0.28]}
    down = {"visible": False, "range": [max(rows.values()) + 0.6, -0.6]}
    return style.sketch({0: "Each group of orders has a floor for F"}, traces, across, down, dict.fromkeys("lrtb", 0.0))


def _rows(nodes: Sequence[Node]) -> dict[tuple[int, ...], float]:
    """Each end of the tree has a row, and every other node stands at the middle of its ends."""
    paths = sorted(node.path for node in nodes)
    ends = [path for path in paths if not any(other != path and other[: len(path)] == path for other in paths)]
    return {path: float(np.mean([k for k, end in enumerate(ends) if end[: len(path)] == path])) for path in paths}
