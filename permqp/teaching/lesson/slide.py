"""What a step is given, and what it gives back.

Words are in the working's notation, with one addition: **bold** marks a term where it is explained.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from permqp.figures.style import Spec
from permqp.problem import Problem
from permqp.teaching.exercises.answers import StudentQuestion
from permqp.teaching.exercises.dealing import Deal
from permqp.teaching.pictures.hexagon import NAMES
from permqp.teaching.working.notation import Line, Part

_ON_DRAGGING = "Drag, or use Shift and the arrows"


@dataclass(frozen=True)
class State:
    """All that a student has done on one step.

    ``setting`` is the control's value and ``point`` the dragged one, once they have been moved.
    ``asked`` counts the questions that lie behind, and ``guess`` is the option that was chosen last.
    """

    setting: int | None = None
    point: tuple[float, ...] | None = None
    asked: int = 0
    guess: str = ""
    deal: Deal = field(default_factory=Deal)


@dataclass(frozen=True)
class Control:
    """A slider, with the words for each of its settings. ``reading`` says what the ``chosen`` one brings about."""

    label: str
    settings: Mapping[int, str]
    chosen: int
    reading: str = ""


@dataclass(frozen=True, kw_only=True)
class Slide:
    """One state of one step.

    Attributes
    ----------
    words, control, question
        They stand beside the ``film``, in this order.
    problem
        Its data are kept in sight.
    dragged
        Whether the picture has a point to drag.
    lines
        The part of a working that the student has reached.
    jumps
        Buttons, each with the value that it gives to ``asked``.
    """

    words: Sequence[Part]
    control: Control | None = None
    question: StudentQuestion | None = None
    film: Spec
    problem: Problem | None = None
    dragged: bool = False
    lines: Sequence[Line] = ()
    jumps: Mapping[str, int] = field(default_factory=dict)

    @property
    def clicked(self) -> bool:
        """Whether the question's options are the vertices, so that a click on one answers it."""
        return self.question is not None and set(self.question.options) == set(NAMES)

    @property
    def played(self) -> Spec:
        """The film, with how the player is to treat it."""
        hint = _ON_DRAGGING if self.dragged else self.film.get("hint", "")
        return self.film | {"brief": True, "follows": self.dragged, "hint": hint}


@dataclass(frozen=True)
class LessonStep:
    """Addresses hold the ``name``. Reload records hold the ``title``, and the setting or point under ``entry``."""

    name: str
    title: str
    slide: Callable[[State], Slide]
    entry: str = ""


def asking(slide: Slide, questions: Sequence[StudentQuestion], state: State) -> Slide:
    """The slide with the first question that is not yet behind the student; or else with a way to begin again."""
    if state.asked < len(questions):
        return replace(slide, question=questions[state.asked])
    return replace(slide, jumps={"Start again": 0})
