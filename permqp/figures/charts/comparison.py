"""Methods side by side, on one problem."""

from collections.abc import Mapping

from permqp.figures import style
from permqp.figures.charts.gap import gap_figure, gap_series
from permqp.figures.style import Spec, series
from permqp.problem.notation import Sense
from permqp.problem.result import Result

# Each method keeps one look wherever methods are compared.
_LOOKS = {
    "ranking": (style.OTHERS[0], "solid", "circle"),
    "shifted-ranking": (style.OTHERS[1], "dash", "diamond"),
    "branch": (style.OTHERS[2], "solid", "square"),
    "tabu": (style.OTHERS[3], "dashdot", "cross"),
    "enumerate": (style.NEUTRAL, "dot", "triangle-up"),
}


def variants_figure(paper: Result, away: Result) -> Spec:
    """The Frank–Wolfe gap of two runs: with the paper's steps, and with away steps."""
    lines = [
        gap_series("the paper's steps", paper.trace.steps, style.PATH),
        gap_series("away steps", away.trace.steps, style.OTHERS[1], "dash"),
    ]
    return gap_figure(lines)


def methods_figure(results: Mapping[str, Result], sign: int) -> Spec:
    """Each method's proved bound against its work. ``sign`` is the problem's."""
    sense = Sense(sign)
    best = _best_of([result.fun for result in results.values()], sense)
    most_work = max(2, *(result.work for result in results.values()))
    traces = [series("best found", [1, most_work], [best, best], line={"color": style.BEST, "width": 1.5})]
    traces += [_line(method, result, sense) for method, result in results.items()]
    work_axis = style.axis("orderings checked, nodes or swaps (log)", type="log", tickformat="~s", dtick=1)
    return style.figure("The proved bound against the work done", traces, xaxis=work_axis, yaxis=style.axis("F"))


def _best_of(values: list[float], sense: Sense) -> float:
    return sense.pick(min(values), max(values))


def _line(method: str, result: Result, sense: Sense) -> Spec:
    """Stairs, with a marker only where the run ended."""
    trace = result.trace
    if trace.levels:
        # A level's bound holds only for the vertices not yet checked; Θ stands for the others.
        records = [(level.checked, _best_of([level.theta, level.bound], sense)) for level in trace.levels]
    else:
        records = [(progress.work, progress.bound) for progress in trace.progress]
    marker_sizes = [0] * len(records) + [11]
    records.append((result.work, result.bound))
    colour, dash, symbol = _LOOKS[method]
    return series(
        method.replace("-", " "),
        [max(work, 1) for work, _ in records],  # 0 has no logarithm
        [bound for _, bound in records],
        mode="lines+markers",
        marker={"symbol": symbol, "size": marker_sizes, "opacity": 1},
        **style.stroke(colour, 2.5, dash, shape="hv"),
    )
