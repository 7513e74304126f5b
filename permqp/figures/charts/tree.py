"""The top of the search tree: each node is a box under its parent, and fills as it is searched."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from permqp.figures import style
from permqp.figures.motion import posed_together
from permqp.figures.style import Spec, area, series, words
from permqp.problem.arrays import Floats
from permqp.problem.notation import number, subscript
from permqp.problem.trace import TreeTop

# Rows under the root.
_LEAST_ROWS = 3
_MOST_ROWS = 5
# Shares of the chart's width: a box is too thin to see under the one, and has room for its name from the other.
_THIN = 0.008
_NAMED = 0.085
_BOX_HEIGHT = 0.84
_OPEN = style.faded(style.NEUTRAL, 0.04)
_SPLIT = style.faded(style.NEUTRAL, 0.35)
_NOTHING_BETTER = style.faded(style.BOUND, 0.62)
_HOLDS_THE_ANSWER = style.faded(style.BEST, 0.55)


class _Box(NamedTuple):
    """A node, or several thin ones side by side. ``still_open`` is the share of it that is left to search."""

    depth: float
    start: float
    width: float
    still_open: float
    holds_an_answer: bool


def tree_chart(trees: Mapping[int, TreeTop | None], answers: Floats | None = None, answer_name: str = "") -> Spec:
    """``trees`` has the tree at each frame; None before it has branched.

    A finished run has ``answers``, which tie. The boxes that hold one are never shown as ruled out.
    """
    deepest = max(tree.depth.max() for tree in trees.values() if tree)
    rows = int(np.clip(deepest, _LEAST_ROWS, _MOST_ROWS))
    poses = {frame: [*_boxes(tree, rows, answers), _names(tree, rows)] for frame, tree in trees.items()}
    traces = posed_together(poses, max(trees))
    traces += _key(rows + 1.15, answer_name)
    middles = [row + _BOX_HEIGHT / 2 for row in range(rows + 1)]
    row_names = ["", *(f"{depth} placed" for depth in range(1, rows + 1))]
    y = style.axis(range=[rows + 1.45, -0.05], showgrid=False, tickvals=middles, ticktext=row_names)
    titles = {frame: _title(tree) for frame, tree in trees.items()}
    margin = {"l": 56.0, "r": 2, "t": 2, "b": 2}
    return style.sketch(titles, traces, style.hidden_axis(-0.003, 1.003), y, margin)


def _key(y: float, answer_name: str) -> list[Spec]:
    """A swatch and a name for each kind of box, spaced by the lengths of the names."""
    fills = {"open": _OPEN, "split": _SPLIT, "nothing better": _NOTHING_BETTER}
    if answer_name:
        fills[answer_name] = _HOLDS_THE_ANSWER
    room = np.array([len(name) + 5 for name in fills])
    traces = []
    for x, (name, fill) in zip((room.cumsum() - room + 1) / room.sum(), fills.items(), strict=True):
        swatch = {"symbol": "square", "size": 13, "color": fill, "line": {"color": style.NEUTRAL, "width": 1}}
        look = words([name], None, 12, at="middle right") | {"mode": "markers+text", "marker": swatch}
        traces.append(series("", [x], [y], **look))
    return traces


def _title(tree: TreeTop | None) -> str:
    if tree and tree.own_shifts:
        return "The search tree, begun again with a stronger bound"
    return "The search tree"


def _names(tree: TreeTop | None, rows: int) -> Spec:
    x = [0.5]
    depths = [0]
    texts = ["all orderings"]
    if tree:
        for k in np.flatnonzero((tree.depth <= rows) & (tree.width >= _NAMED)):
            text = f"x{subscript(tree.position[k] + 1)}"
            if tree.value.ndim == 1:
                text += f"={number(tree.value[k], 3)}"
            x.append(tree.start[k] + tree.width[k] / 2)
            depths.append(tree.depth[k])
            texts.append(text)
    return series("names", x, np.array(depths) + _BOX_HEIGHT / 2, **words(texts, None, 12, at="middle center"))


def _boxes(tree: TreeTop | None, rows: int, answers: Floats | None) -> list[Spec]:
    depth, start, width, still_open, holds_an_answer = np.array(_merged(_nodes(tree, rows, answers))).T
    done = (1 - still_open) * width
    gap = np.minimum(0.0012, width / 6)
    left = start + gap
    right = start + width - gap
    bottom = depth + _BOX_HEIGHT
    filled_to = np.where(still_open > 0, left + (right - left) * done / width, right)
    outlines = np.column_stack([left, right, depth, bottom])[still_open > 0]
    fills = np.column_stack([left, filled_to, depth, bottom])
    middles = start + width / 2
    is_split = ((np.abs(middles[:, None] - middles) < width / 2) & (depth[:, None] > depth)).any(axis=0)
    is_green = holds_an_answer > 0
    is_filled = (done > 0) & ~is_green
    spare = np.maximum(_THIN - (right - left), 0) / 2  # the answer's box is always wide enough to see
    greens = np.column_stack([left - spare, right + spare, depth, bottom])[is_green]

    outlined = area(_OPEN) | style.stroke(style.faded(style.NEUTRAL, 0.75), 0.7)
    return [
        _rectangles("split", fills[is_filled & is_split], area(_SPLIT)),
        _rectangles("nothing better", fills[is_filled & ~is_split], area(_NOTHING_BETTER)),
        _rectangles("open", outlines, outlined),
        _rectangles("holds the answer", greens, area(_HOLDS_THE_ANSWER)),
    ]


def _nodes(tree: TreeTop | None, rows: int, answers: Floats | None) -> list[_Box]:
    """The root and the nodes that are drawn, row by row from left to right."""
    root = _Box(depth=0.0, start=0.0, width=1.0, still_open=1.0, holds_an_answer=answers is not None)
    if tree is None:
        return [root]
    first_row = tree.depth == 1
    root = root._replace(still_open=tree.open[first_row] @ tree.width[first_row])
    holds = np.zeros(len(tree.depth), dtype=bool)
    for answer in [] if answers is None else answers:
        holds[_branch_to(answer, tree)] = True
    order = np.lexsort((tree.start, tree.depth))
    shown = order[tree.depth[order] <= rows]
    table = np.column_stack([tree.depth, tree.start, tree.width, tree.open, holds])[shown]
    return [root, *(_Box(*row) for row in table.tolist())]


def _branch_to(answer: Floats, tree: TreeTop) -> list[int]:
    """The nodes that hold this ordering, from the top down, for as far as they are listed."""
    agrees = (answer[tree.position] == tree.value).reshape(len(tree.depth), -1).all(axis=1)
    middles = tree.start + tree.width / 2
    branch: list[int] = []
    is_under = np.ones(len(middles), dtype=bool)
    while len(found := np.flatnonzero(agrees & is_under & (tree.depth == len(branch) + 1))):
        node = int(found[0])
        branch.append(node)
        is_under = np.abs(middles - middles[node]) < tree.width[node] / 2
    return branch


def _merged(nodes: list[_Box]) -> list[_Box]:
    """Neighbours too thin to see become one box."""
    merged = nodes[:1]
    for node in nodes[1:]:
        last = merged[-1]
        touches = last.depth == node.depth and abs(last.start + last.width - node.start) < 1e-9
        are_thin = node.width < _THIN and last.width < _THIN
        if touches and are_thin and not (node.holds_an_answer or last.holds_an_answer):
            width = last.width + node.width
            open_width = last.width * last.still_open + node.width * node.still_open
            merged[-1] = _Box(last.depth, last.start, width, open_width / width, holds_an_answer=False)
        else:
            merged.append(node)
    return merged


def _rectangles(name: str, sides: Floats, look: Spec) -> Spec:
    """Each row of ``sides`` is left, right, top and bottom."""
    left, right, top, bottom = sides.round(4).T
    gap = np.full(len(sides), np.nan)
    x = np.column_stack([left, right, right, left, left, gap])
    y = np.column_stack([top, top, bottom, bottom, top, gap])
    return series(name, x.ravel(), y.ravel(), **look)
