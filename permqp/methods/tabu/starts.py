"""Where the next walk begins: a kick away from a good ordering, or at the end of a glide through L."""

import numpy as np

from permqp.methods.tabu import parameters
from permqp.numeric.arrays import Floats, Ints
from permqp.polytope.permutohedron import Permutohedron
from permqp.prepare.prepared import Prepared


def kicked(home: Ints, random: np.random.Generator) -> Ints:
    """An arrangement near this one."""
    if random.random() < 0.5:
        return _with_some_shuffled(home, random)
    return _with_a_stretch_moved(home, random)


def _with_some_shuffled(arrangement: Ints, random: np.random.Generator) -> Ints:
    """Up to half of the positions, and usually few, pass their values on in a circle."""
    n = len(arrangement)
    shuffled = random.permutation(n)
    chosen = shuffled[: 2 + int(n * random.random() ** 2 / 2)]
    moved = arrangement.copy()
    moved[chosen] = arrangement[np.roll(chosen, 1)]
    return moved


def _with_a_stretch_moved(arrangement: Ints, random: np.random.Generator) -> Ints:
    """A stretch of values that are neighbours in size is reversed, or rotated."""
    n = len(arrangement)
    low, high = np.sort(random.integers(0, n + 1, 2))
    chosen = arrangement.argsort(kind="stable")[low:high]
    reverses = random.random() < 0.5
    sources = chosen[::-1] if reverses else np.roll(chosen, random.integers(n))
    moved = arrangement.copy()
    moved[chosen] = arrangement[sources]
    return moved


def point_near(polytope: Permutohedron, arrangement: Ints, random: np.random.Generator) -> Floats:
    """A random mixture of this vertex, another, and the centre."""
    share = random.random()
    other = polytope.vertex(random.permutation(arrangement))
    return random.random() * (share * polytope.vertex(arrangement) + (1 - share) * other)


class Glide:
    """Slides downhill inside L while the shift turns f from convex to concave, which ends at a vertex.

    This settles the large-scale order, where swaps would need thousands of steps.
    """

    def __init__(self, prepared: Prepared, polytope: Permutohedron, point: Floats, random: np.random.Generator) -> None:
        self.point = point + 1e-3 * random.normal(size=len(point))  # off any ridge of symmetry
        self._previous = self.point
        self._polytope = polytope
        self._length = 1 / max(2 * prepared.lambda_range, 0.02 * float(np.abs(prepared.form.q).max()), 1e-300)
        first_share = 10 ** random.uniform(*parameters.GLIDE_FIRST_POWERS)
        steps = min(parameters.GLIDE_STEPS + len(point), parameters.MOST_GLIDE_STEPS)
        shares = np.geomspace(first_share, parameters.GLIDE_LAST_SHARE, steps)
        self._shifts: list[float] = (prepared.lambda_min + shares * prepared.lambda_range).tolist()

    @property
    def is_over(self) -> bool:
        """Then ``point`` is at a vertex, or near one."""
        return not self._shifts

    def step(self, prepared: Prepared) -> int:
        """Returns the effort spent."""
        R = prepared.form.R
        ahead = self.point + parameters.GLIDE_MOMENTUM * (self.point - self._previous)
        G = 2 * (R @ ahead - self._shifts.pop(0) * ahead) + prepared.form.q
        self._previous = self.point
        self.point = self._polytope.project(ahead - self._length * G)
        return 20_000 + R.size // 4
