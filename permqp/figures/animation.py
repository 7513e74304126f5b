"""`animate`: the dashboard's film of a run, for a notebook or a file."""

from dataclasses import dataclass
from html import escape

from permqp.figures import animation_html
from permqp.formats.files import FileName, write_whole
from permqp.problem import Problem, check_is_problem
from permqp.problem.errors import InputError
from permqp.problem.result import Result
from permqp.solver.solve import solve

# In a frame of its own, the player's script and styles cannot meet the notebook's.
_FRAME = (
    '<iframe srcdoc="{page}" title="permqp: the run, animated" allow="fullscreen" '
    'style="width: 100%; height: 640px; border: 0; color-scheme: light dark"></iframe>'
)


@dataclass(frozen=True, repr=False)
class Animation:
    """A run's film, as one ``page`` of HTML that needs no network. A notebook plays it."""

    page: str

    def save(self, path: FileName) -> None:
        """Write the page to a file, whole or not at all."""
        write_whole({path: self.page.encode()})

    def __repr__(self) -> str:
        return "<Animation: show it in a notebook, or call save()>"

    def _repr_html_(self) -> str:
        return _FRAME.format(page=escape(self.page))


def animate(problem: Problem, result: Result | None = None) -> Animation:
    """The film of a result; by default, of ``solve(problem)``. Another problem's result raises `InputError`."""
    check_is_problem(problem)
    if result is None:
        result = solve(problem)
    if not isinstance(result, Result):
        raise InputError(f"result must be a permqp.Result or None, not {type(result).__name__}.", "result")
    return Animation(animation_html(problem, result))
