"""Drawing in the plane of the orderings, with the same calls for a hexagon, a solid and its flat shadow."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from permqp.arrays import Floats, Ints
from permqp.figures import style
from permqp.figures.style import Spec
from permqp.polytope.faces import plane_basis


@dataclass(frozen=True, eq=False)
class Canvas:
    """A *spot* is a point in orthonormal coordinates of the plane, with the vertices at distance 1.

    ``shadow`` projects spots of a solid onto the page; None draws them as they are.
    """

    centre: float
    radius: float
    basis: Floats
    shadow: Floats | None = None

    @property
    def solid(self) -> bool:
        return len(self.basis) == 3 and self.shadow is None

    def spots(self, X: Floats) -> Floats:
        return (X - self.centre) / self.radius @ self.basis.T

    def draw(self, name: str, spots: Floats, **look: Any) -> Spec:
        points = np.atleast_2d(spots if self.shadow is None else spots @ self.shadow.T).round(5)
        trace = style.series(name, points[:, 0], points[:, 1], **look)
        if "hovertext" not in look:
            trace["hoverinfo"] = "skip"
        return trace | ({"type": "scatter3d", "z": style.listed(points[:, 2])} if self.solid else {})

    def line(self, name: str, spots: Floats, colour: str, width: float, dash: str = "solid") -> Spec:
        return self.draw(name, spots, line={"color": colour, "width": width * (1.8 if self.solid else 1), "dash": dash})

    def dots(self, name: str, spots: Floats, colour: str, size: float, symbol: str = "circle", **look: Any) -> Spec:
        marker = {"color": colour, "size": size * (0.55 if self.solid else 1), "symbol": symbol}
        mode = "markers+text" if "text" in look else "markers"
        return self.draw(name, spots, mode=mode, marker=marker, **look)

    def surface(self, spots: Floats, rings: list[Ints], colour: str, opacity: float) -> Spec:
        """Translucent convex polygons."""
        if not self.solid:
            outline = broken([spots[np.append(ring, ring[0])] for ring in rings])
            return self.draw("", outline, fill="toself", fillcolor=style.faded(colour, opacity), line={"width": 0})
        fans = [(ring[0], a, b) for ring in rings for a, b in pairwise(ring[1:])]
        corners = dict(zip("ijk", np.array(fans).T.tolist(), strict=True))
        look = {"color": colour, "opacity": opacity, "flatshading": True, "hoverinfo": "skip"}
        light = {"lighting": {"ambient": 1, "diffuse": 0, "specular": 0}}
        return {"type": "mesh3d"} | dict(zip("xyz", spots.round(5).T.tolist(), strict=True)) | corners | look | light


def canvas_for(gamma: Floats) -> Canvas:
    offsets = gamma - gamma.mean()
    reach = float(np.abs(offsets).max())
    return Canvas(float(gamma.mean()), reach * float(np.linalg.norm(offsets / reach)), plane_basis(len(gamma)))


def broken(pieces: list[Floats]) -> Floats:
    """Join polylines into one, with a break between them."""
    gap = np.full((1, pieces[0].shape[1]), np.nan)
    return np.vstack([part for piece in pieces for part in (piece, gap)])[:-1]


def unit(vector: Floats) -> Floats:
    """The direction of a vector of any size, or zeros."""
    scaled = vector / (np.abs(vector).max() or 1.0)
    return np.asarray(scaled / (np.linalg.norm(scaled) or 1.0))


def across(direction: Floats) -> Floats:
    """Orthonormal rows perpendicular to a direction."""
    return np.asarray(np.linalg.svd(direction[None])[2][1:])


def circle(points: int) -> Floats:
    angles = np.linspace(0, 2 * np.pi, points + 1)
    return np.column_stack([np.cos(angles), np.sin(angles)])
