"""The board beside the picture, as HTML: the problem at first, and then the argument with its numbers."""

from html import escape

from permqp.figures import style
from permqp.figures.story.timeline import Timeline
from permqp.problem import Problem, data_of, formula_of
from permqp.problem.arrays import Floats
from permqp.problem.constraints import in_sentences
from permqp.problem.html import matrix_html
from permqp.problem.notation import corner_cells, count, counted, number, ordering, subscript, vertex
from permqp.problem.trace import Level, Relaxation

_LARGEST_WRITTEN = 6
_CORNER = 3  # the rows and columns that stand for a larger matrix


def notes(timeline: Timeline) -> dict[int, str]:
    """Each note stands from its frame until the next."""
    trace = timeline.result.trace
    board = {0: _problem(timeline)}
    if timeline.shift:
        board[1] = _shift(timeline)
    if trace.relaxation is None:
        return board
    reason = _reason(timeline, trace.relaxation)
    board[timeline.stage_2_start] = reason
    if timeline.is_ranking:
        board[timeline.stage_2_start] += _tally(0, timeline.total)
        for i in timeline.shown_checks:
            level = trace.levels[i]
            board[timeline.of_check(i)] = reason + _tally(level.checked, timeline.total) + _comparison(timeline, level)
    return board


def statement(timeline: Timeline) -> str:
    """The problem in one line of plain text, with its data if they are few."""
    problem = timeline.problem
    minimise = timeline.sense.pick("Minimise", "Maximise")
    orderings = counted(timeline.total, timeline.ordering_noun)
    gamma = vertex(problem.gamma, 6, timeline.most_entries)
    task = f"{minimise} {timeline.symbol}(X) = {formula_of(problem)} over the {orderings} X of γ = {gamma}"
    return " ".join([f"{task}, with {_data_in_a_line(problem)}.", *in_sentences(problem)])


def matrices(arrays: dict[str, Floats]) -> str:
    """Each two-dimensional array as an HTML table, after its name."""
    return "".join(f"<span>{name}</span>{_matrix(array)}" for name, array in arrays.items())


def _data_in_a_line(problem: Problem) -> str:
    (matrix_name, matrix), (vector_name, vector), _ = data_of(problem).items()
    height, width = matrix.shape
    if max(height, width) > _LARGEST_WRITTEN:
        return f"{matrix_name} of size {height}×{width}"
    rows = [" ".join(number(entry, 6) for entry in row) for row in matrix]
    data = f"{matrix_name} = [{'; '.join(rows)}], {vector_name} = {ordering(vector)}"
    if not problem.fit:
        data += f", c = {number(problem.c)}"
    return data


def _problem(timeline: Timeline) -> str:
    problem = timeline.problem
    (matrix_name, matrix), (vector_name, vector), _ = data_of(problem).items()
    arrays = {matrix_name: matrix, vector_name: vector[:, None], "γ": problem.gamma.reshape(-1, 1)}
    remarks = in_sentences(problem, 3)
    if not problem.fit:
        full_stop = "." if remarks else ""
        remarks.insert(0, f"c = {number(problem.c)}{full_stop}")
    least = timeline.sense.pick("least", "greatest")
    return (
        f"<h4>The problem</h4><p class='pq-formula'>{escape(timeline.symbol)}(X) = {formula_of(problem)}</p>"
        f"<p>Which of the {counted(timeline.total, timeline.ordering_noun)} X of γ makes it {least}?</p>"
        f"<div class='pq-data'>{matrices(arrays)}</div><p>{' '.join(remarks)}</p>"
    )


def _matrix(array: Floats) -> str:
    """Of a large matrix, its corner."""
    height, width = (length if length < _LARGEST_WRITTEN else _CORNER for length in array.shape)
    return matrix_html(corner_cells(array, height, width, digits=4))


def _shift(timeline: Timeline) -> str:
    convex = timeline.sense.pick("convex", "concave")
    least = timeline.sense.pick("least", "greatest")
    terms = [_term("XᵀNX"), _term("="), _term("Xᵀ(N − λI)X", convex), _term("+"), _term("λ‖X‖²", "the same for all")]
    return (
        f"<h4>The shift</h4><p class='pq-formula'>{''.join(terms)}</p>"
        f"<p>λ = {number(timeline.shift, 3)} is the {least} curvature of {escape(timeline.symbol)} in any direction. "
        "Every ordering holds the same numbers, so it has the same ‖X‖².</p>"
    )


def _reason(timeline: Timeline, relaxation: Relaxation) -> str:
    """Why F(Y) + δ is a bound."""
    F = escape(timeline.symbol)
    sense = timeline.sense
    rest = "(X−Y)ᵀN(X−Y)" if relaxation.case == 1 and not relaxation.shift else "the rest"
    terms = [
        _term(f"{F}(X) ="),
        _term(f"{F}(Y) + δ", "the line", style.BOUND),
        _term("+"),
        _term(rest, sense.pick("never negative", "never positive")),
    ]
    if relaxation.case == 1:
        meaning = f"δ = (X−Y)ᵀG, how far X is {sense.pick('uphill', 'downhill')} of Y"
    else:
        curvature = number(relaxation.curvature - relaxation.shift, 3)
        meaning = f"δ = λ‖X−Y‖², with {sense.pick('least', 'greatest')} curvature λ = {curvature}"
    if relaxation.shift:
        meaning += f"; {F} is the shifted one"
    under = sense.pick("under", "over")
    return f"<h4>Why no dot is {under} the line</h4><p class='pq-formula'>{''.join(terms)}</p><p>{meaning}</p>"


def _tally(checked: int, total: int) -> str:
    share = round(100 * checked / total, 1)
    return (
        f"<p class='pq-tally'><i style='--share:{share}%;--colour:{style.CHECKED}'></i>"
        f"{count(checked)} of {count(total)} checked</p>"
    )


def _comparison(timeline: Timeline, level: Level) -> str:
    """Θₘ beside the bound, and what follows from that."""
    m = subscript(level.m)
    no_worse = timeline.sense.pick("≤", "≥")
    worse = timeline.sense.pick("&gt;", "&lt;")
    terms = [
        _term(timeline.written(level.theta), f"best checked, Θ{m}", style.BEST),
        _term(no_worse if timeline.meet(level) else worse),
        _term(timeline.written(level.bound), f"bound {escape(timeline.symbol)}(Y) + δ{m}", style.BOUND),
    ]
    return f"<p class='pq-formula'>{''.join(terms)}<b>{_outcome(timeline, level)}</b></p>"


def _outcome(timeline: Timeline, level: Level) -> str:
    if level is not timeline.result.trace.levels[-1]:
        return "go on"
    if not timeline.proved:
        return "not proved"
    if timeline.meeting_level:
        return "proved"
    if level.checked < timeline.total:
        return "but no better fits"
    return "but none is left"


def _term(text: str, meaning: str = "", colour: str = "") -> str:
    """A part of a formula, with its meaning in small print."""
    look = f" class='pq-coloured' style='--colour:{colour}'" if colour else ""
    small_print = f"<small>{meaning}</small>" if meaning else ""
    return f"<span{look}>{text}{small_print}</span>"
