"""The plane of the orderings as a space of three dimensions, in which a hexagon lies at z = 0."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from permqp.figures import style
from permqp.figures.style import Spec
from permqp.problem.arrays import Floats
from permqp.solver.polytope.faces import plane_basis

TOWARD_VIEWER = [0, 0, 1]


@dataclass(frozen=True, eq=False)
class Space:
    """A *spot* is a point in orthonormal coordinates of the plane, with the vertices at distance 1."""

    centre: float
    radius: float
    basis: Floats

    @property
    def flat(self) -> bool:
        """Whether the polytope is a polygon, as it is for n = 3."""
        return not self.basis[2].any()

    def spots(self, X: Floats) -> Floats:
        """The spot of a point X, or of each row of X."""
        return (X - self.centre) / self.radius @ self.basis.T

    def direction(self, slope: Floats) -> Floats:
        """A gradient as a unit vector in this space."""
        return unit(self.basis @ slope)


def space_for(gamma: Floats) -> Space:
    """The space of the orderings of three or four numbers, not all equal."""
    offsets = gamma - gamma.mean()
    reach = float(np.abs(offsets).max())
    radius = reach * float(np.linalg.norm(offsets / reach))  # scaled, so that the squares cannot overflow
    missing_rows = 4 - len(gamma)
    basis = np.pad(plane_basis(len(gamma)), ((0, missing_rows), (0, 0)))
    return Space(float(gamma.mean()), radius, basis)


def staged(space: Space, points: Floats, traces: list[Spec], titles: dict[int, str]) -> Spec:
    """A scene for the player, seen from straight above. ``points`` are the vertices that can be chosen."""
    return {
        "data": traces,
        "titles": titles,
        "flat": space.flat,
        "points": points.tolist(),
        "normals": [[TOWARD_VIEWER]] * len(points),
        "walk": [0, 0, 0, 1],  # the quaternion of no turn
        # Lets the player turn a dragged spot back into a point.
        "plane": {"centre": space.centre, "axes": (space.radius * space.basis[:2]).tolist()},
    }


def drawn(name: str, spots: Floats, **look: Any) -> Spec:
    """A trace through spots. It has a z, for the player to project."""
    x, y, z = np.atleast_2d(spots).round(5).T
    return style.series(name, x, y, z=style.listed(z), **look)


def broken(pieces: list[Floats]) -> Floats:
    """Join polylines into one, with a break between them."""
    gap = np.full((1, 3), np.nan)
    parts = []
    for piece in pieces:
        parts += [piece, gap]
    if not parts:
        return np.empty((0, 3))
    return np.vstack(parts[:-1])


def unit(vector: Floats) -> Floats:
    """The direction of a vector of any size, or zeros."""
    scaled = vector / (np.abs(vector).max() or 1.0)
    return np.asarray(scaled / (np.linalg.norm(scaled) or 1.0))


def circle(points: int) -> Floats:
    """The unit circle as rows of x and y, cut into so many sides. The last row closes it."""
    angles = np.linspace(0, 2 * np.pi, points + 1)
    return np.column_stack([np.cos(angles), np.sin(angles)])
