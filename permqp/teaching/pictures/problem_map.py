"""The map of all problems with one N and three values. Each place is the centre of the bowl for some B.

In the picture's coordinates, ±F is (x − c)ᵀM(x − c) and a constant, where c is the centre. The best vertex and Y are
then affine functions of c on convex regions. The player gets those regions, so both follow a drag with no trip to the
server.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import contourpy
import numpy as np
from scipy.ndimage import distance_transform_edt

from permqp.figures import style
from permqp.figures.film import one_frame
from permqp.figures.motion import backdrop, carried, marked, piecewise, tagged
from permqp.figures.solid.scene import bare_scene, has_scene, vertex_names
from permqp.figures.solid.space import Space, broken, circle, drawn, space_for
from permqp.figures.style import Spec, area, dot, stroke, words
from permqp.problem import Problem
from permqp.problem.arrays import Bools, Floats, Ints
from permqp.problem.constraints import are_allowed
from permqp.problem.notation import number, percent
from permqp.solver.polytope.permutohedron import all_orderings
from permqp.teaching.working.exact_data import orderings_of, quadratic_of
from permqp.teaching.working.shape import Shape, short_shift

Layer = Literal["winner", "proof", "rounding"]

_REACHES = (1.7, 2.5, 4.0)  # half the map's side, in radii of the hexagon: the first that holds the centre
_SAMPLES = 360  # along a side
_SAMPLES_AVERAGED = 3  # which smooths the outlines
_TIE = 1e-9
# A bowl's least curvature must pass these shares of its greatest, and of N's largest entry. Or its centre is noise.
_FLATTEST = 1e-6
_FAINTEST = 1e-10
_RING_RADII = (0.2, 0.45, 0.75, 1.1)
_TINTS = (*style.OTHERS, style.PATH, style.CHOSEN)
_HINT = "Drag the centre, or use Shift and the arrows"


@dataclass(frozen=True, eq=False)
class Region:
    """Where ``walls`` @ (c₁, c₂, 1) ≥ 0, the point is ``mapping`` @ (c₁, c₂, 1)."""

    walls: Floats
    mapping: Floats


@dataclass(frozen=True, eq=False)
class Bowl:
    """A problem in the picture's coordinates. ``M`` is positive definite, after a ``shift`` if need be.

    ``rim`` has all vertices in order, and ``vertices`` the allowed ones, which are ``orderings`` as X.
    """

    space: Space
    M: Floats
    centre: Floats
    shift: float
    rim: Floats
    vertices: Floats
    orderings: Floats


def has_map(problem: Problem) -> bool:
    """Whether its orderings are the corners of a polygon."""
    return problem.n == 3 and has_scene(problem) and not problem.fixed


def bowl_of(problem: Problem) -> Bowl:
    """For a problem that `has_map`."""
    space = space_for(problem.gamma)
    axes = space.radius * space.basis[:2]
    symmetric = problem.sign * (problem.N + problem.N.T) / 2
    shift = _shift_for(problem, symmetric, space.basis[:2])
    M = axes @ (symmetric + shift * np.eye(3)) @ axes.T
    slope = axes @ (2 * space.centre * symmetric.sum(axis=1) + problem.sign * problem.B)
    points = all_orderings(problem.gamma)
    spots = space.spots(points)[:, :2]
    allowed = are_allowed(problem, points)
    rim = spots[np.arctan2(spots[:, 1], spots[:, 0]).argsort()]
    centre = -np.linalg.solve(M, slope) / 2
    return Bowl(space, M, centre, shift, rim, spots[allowed], points[allowed])


def _shift_for(problem: Problem, symmetric: Floats, basis: Floats) -> float:
    """The working's, unless that leaves a bowl too flat for floats. B plays no part, so a drag does not change it."""
    shape = Shape(quadratic_of(problem), orderings_of(problem), problem.sign)
    is_linear = not any(map(any, shape.matrix))
    shift = 0.0 if shape.squares.definite or is_linear else float(short_shift(shape))
    least, greatest = np.linalg.eigvalsh(basis @ symmetric @ basis.T) + shift
    size = np.abs(symmetric).max() or 1.0
    if least > max(_FLATTEST * greatest, _FAINTEST * size):
        return shift
    return max(2 * shift, float(10 ** np.floor(np.log10(size))))


def with_centre(problem: Problem, point: Floats) -> Problem:
    """With the B that moves the centre to this point of the plane, as nearly as short numbers allow."""
    bowl = bowl_of(problem)
    space = bowl.space
    to_B = -2 * problem.sign * space.basis[:2].T @ bowl.M / space.radius
    # Rounding B moves the centre by under a hundredth of a radius, along the bowl's flattest way too.
    decimals = -int(np.floor(np.log10(np.linalg.svd(to_B, compute_uv=False)[-1] / 100)))
    moved = problem.B + to_B @ (space.spots(point)[:2] - bowl.centre)
    return replace(problem, B=np.array([round(entry, decimals) for entry in moved.tolist()]) + 0.0)


def nearest_regions(points: Floats, M: Floats) -> list[Region]:
    """For each point, where it is the nearest of them to c, in the distance that M gives."""
    M = M / np.trace(M)
    squares = ((points @ M) * points).sum(axis=1)
    return [
        Region(np.column_stack([2 * (point - points) @ M, squares - square]), _constant(point))
        for point, square in zip(points, squares, strict=True)
    ]


def lowest_regions(bowl: Bowl) -> list[Region]:
    """Y: the centre itself, or its projection on an edge, or a vertex."""
    M = bowl.M / np.trace(bowl.M)
    rim = bowl.rim

    def along(start: Floats, end: Floats) -> Floats:
        """The share of the way from one to the other at which F is least."""
        slope = (end - start) @ M / ((end - start) @ M @ (end - start))
        return np.append(slope, -slope @ start)

    regions = []
    inward = []
    for before, vertex, after in zip(np.roll(rim, 1, axis=0), rim, np.roll(rim, -1, axis=0), strict=True):
        normal = np.array([vertex[1] - after[1], after[0] - vertex[0]])
        inward.append(np.append(normal, -normal @ vertex))
        share = along(vertex, after)
        on_the_edge = _constant(vertex) + np.outer(after - vertex, share)
        regions.append(Region(np.array([share, along(after, vertex), -inward[-1]]), on_the_edge))
        regions.append(Region(-np.array([share, along(vertex, before)]), _constant(vertex)))
    return [Region(np.array(inward), np.eye(2, 3)), *regions]


def rounded_regions(bowl: Bowl) -> list[Region]:
    """The allowed vertex that is nearest to Y; of two, the better. They can tie while Y rests on a forbidden one."""
    regions = []
    for of_Y in lowest_regions(bowl):
        if of_Y.mapping[:, :2].any():
            to_Y = np.vstack([of_Y.mapping, [0, 0, 1]])
            parts = [Region(part.walls @ to_Y, part.mapping) for part in nearest_regions(bowl.vertices, np.eye(2))]
        else:
            parts = nearest_regions(bowl.vertices[_are_nearest(bowl, of_Y.mapping[:, 2])], bowl.M)
        regions += [Region(np.vstack([of_Y.walls, part.walls]), part.mapping) for part in parts]
    return regions


def _are_nearest(bowl: Bowl, Y: Floats) -> Bools:
    """For each allowed vertex. All are equally far from the middle, so the nearest have the greatest product."""
    products = Y @ bowl.vertices.T
    return np.asarray(products >= products.max(axis=-1, keepdims=True) - _TIE)


def points_at(regions: Sequence[Region], centres: Floats) -> Floats:
    """For each centre, by the region whose nearest wall it is farthest within."""
    places = np.vstack([centres.T, np.ones(len(centres))])
    chosen = np.argmax([(region.walls @ places).min(axis=0) for region in regions], axis=0)
    mappings = np.array([region.mapping for region in regions])
    return np.asarray(np.einsum("pij,jp->pi", mappings[chosen], places))


def proof_lengths(bowl: Bowl, centres: Floats) -> Ints:
    """How many vertices the paper's ranking checks."""
    M = bowl.M / np.trace(bowl.M)
    Y = points_at(lowest_regions(bowl), centres)
    offsets = bowl.vertices - Y[:, None]
    uphill = np.einsum("pvi,pi->pv", offsets, 2 * (Y - centres) @ M)
    above_Y = uphill + np.einsum("pvi,pvi->pv", offsets @ M, offsets)
    is_inside = (centres == Y).all(axis=1)
    deltas = np.where(is_inside[:, None], np.linalg.eigvalsh(M)[0] * (offsets**2).sum(axis=2), uphill)
    lengths = np.full(len(centres), len(bowl.vertices))
    for delta in deltas.T:  # as the last level
        checked = deltas <= delta[:, None] + _TIE
        bounds_meet = np.where(checked, above_Y, np.inf).min(axis=1) <= delta + _TIE
        lengths = np.where(bounds_meet, np.minimum(lengths, checked.sum(axis=1)), lengths)
    return lengths


def rounding_fails(bowl: Bowl, centres: Floats) -> Bools:
    """Whether every allowed vertex that is nearest to Y is worse than the best."""
    M = bowl.M / np.trace(bowl.M)
    Y = points_at(lowest_regions(bowl), centres)
    offsets = bowl.vertices - centres[:, None]
    heights = np.einsum("pvi,pvi->pv", offsets @ M, offsets)
    rounded = np.where(_are_nearest(bowl, Y), heights, np.inf).min(axis=1)
    return np.asarray(rounded > heights.min(axis=1) + _TIE)


def map_film(problem: Problem, layer: Layer) -> Spec:
    """One frame, in which the centre can be dragged."""
    bowl = bowl_of(problem)
    distance = np.abs(bowl.centre).max()
    reach = next((reach for reach in _REACHES if distance < 0.97 * reach), _REACHES[0])
    winners = nearest_regions(bowl.vertices, bowl.M)
    outlines = [_clipped(region.walls, reach) for region in winners]
    if layer == "winner":
        title, under, caption = _winner_layer(bowl, outlines)
    elif layer == "proof":
        title, under, caption = _proof_layer(bowl, reach)
    else:
        title, under, caption = _rounding_layer(bowl, reach)
    borders = broken([_in_space(np.vstack([outline, outline[:1]])) for outline in outlines if len(outline)])
    under.append(backdrop(drawn("borders", borders, **stroke(style.faded(style.NEUTRAL, 0.7), 1))))

    is_on_map = distance < reach
    over = _rings(bowl) if is_on_map else []
    over.append(_following("best", winners, bowl, dot(style.BEST, 28, "star")))
    if layer == "rounding":
        over.append(_following("nearest", rounded_regions(bowl), bowl, dot(style.CHECKED, 36, "circle-open")))
    over += _handle(bowl.centre, "centre") if is_on_map else _handle(0.9 * reach * bowl.centre / distance, "drag me")
    over += [_following("Y", lowest_regions(bowl), bowl, dot(style.BOUND, 15, "diamond", text=["Y"]))]
    scene = bare_scene(problem, title, under, over, bowl.orderings[:1])
    scene["extent"] = _in_space(0.93 * reach * circle(4)).tolist()

    remarks = [caption]
    if bowl.shift:
        added = number(problem.sign * bowl.shift)
        remarks.append(f"This N gives no clear {problem.sense.pick('bowl', 'dome')}, so it is shifted by s = {added}.")
    if bowl.shift and layer == "proof":
        remarks.append("The counts are for the shifted F.")
    if not is_on_map:
        remarks.append("The present centre is off the map; the dot at its edge brings it in.")
    legend = {
        "centre": "the centre",
        "Y": "Y",
        "best": "the best vertex",
        "nearest": "the vertex nearest to Y",
        "borders": "where the best vertex changes",
        "fails": "centres for which rounding fails",
    }
    more = {"carries": True, "hint": _HINT, "legend": legend, "statement": "Each place is the centre for some B."}
    return one_frame({"picture": scene}, " ".join(remarks)) | more


def _winner_layer(bowl: Bowl, outlines: list[Floats]) -> tuple[str, list[Spec], str]:
    traces = []
    for name, outline, tint in zip(vertex_names(bowl.orderings), outlines, _TINTS, strict=False):
        if len(outline):
            traces.append(backdrop(drawn("", _in_space(outline), **area(style.faded(tint, 0.2)))))
            middle = outline.mean(axis=0)
            farthest = outline[np.abs(outline).sum(axis=1).argmax()]
            traces.append(_written(f"{name} wins", (middle + farthest) / 2))
    return "Which vertex wins", traces, "Each place is the centre for some B. Its region names the vertex that wins."


def _proof_layer(bowl: Bowl, reach: float) -> tuple[str, list[Spec], str]:
    centres = _samples(reach)
    lengths = proof_lengths(bowl, centres)
    traces = []
    for length in np.unique(lengths).tolist():
        tint = style.faded(style.CHECKED, 0.03 + 0.11 * (length - 1))
        traces.append(backdrop(drawn("", _outline(lengths == length, reach), **area(tint))))
        # Its number stands where the region is widest.
        clearance = distance_transform_edt(np.pad((lengths == length).reshape(_SAMPLES, -1), 1))
        widest = np.asarray(clearance)[1:-1, 1:-1].argmax()
        traces.append(_written(f"{length} checked", centres[widest]))
    caption = "The deeper the orange, the more vertices the paper's proof must check when the centre is there."
    return "How long the proof is", traces, caption


def _rounding_layer(bowl: Bowl, reach: float) -> tuple[str, list[Spec], str]:
    centres = _samples(reach)
    fails = rounding_fails(bowl, centres)
    inside, *_ = lowest_regions(bowl)
    is_inside = (inside.walls[:, :2] @ centres.T + inside.walls[:, 2:]).min(axis=0) >= 0
    shading = backdrop(drawn("fails", _outline(fails, reach), **area(style.faded(style.RULED_OUT, 0.3))))
    polygon = "hexagon" if len(bowl.rim) == 6 else "triangle"
    caption = (
        "With the centre in the red, the vertex nearest to Y (ringed) is not the best (starred). "
        f"That is {percent(float(fails[is_inside].mean()))} of the {polygon}."
    )
    return "Where rounding Y fails", [shading], caption


def _rings(bowl: Bowl) -> list[Spec]:
    """Contours of F, which keep their shape wherever the centre is."""
    curvatures, axes = np.linalg.eigh(bowl.M / np.trace(bowl.M))
    unit_ring = (circle(72) / np.sqrt(2 * np.maximum(curvatures, 1e-6))) @ axes.T
    rings = broken([_in_space(bowl.centre + radius * unit_ring) for radius in _RING_RADII])
    return [carried(backdrop(drawn("contours", rings, **stroke(style.faded(style.DEPTH, 0.75), 1.5))))]


def _handle(place: Floats, name: str) -> list[Spec]:
    spot = _in_space(place)
    halo = drawn("", spot, **dot(style.faded(style.DEPTH, 0.25), 38))
    point = tagged(drawn(name, spot, **dot(style.DEPTH, 21, text=[name], size=15)), "spare")
    return [carried(halo), marked(carried(point), role="start")]


def _following(name: str, regions: Sequence[Region], bowl: Bowl, look: Spec) -> Spec:
    trace = drawn(name, _in_space(points_at(regions, bowl.centre[None])), **look)
    return piecewise(tagged(trace, "spare") if "text" in look else trace, [(r.walls, r.mapping) for r in regions])


def _written(text: str, spot: Floats) -> Spec:
    return drawn("regions", _in_space(spot), **words([text], None, 13, at="middle center"))


def _constant(point: Floats) -> Floats:
    return np.column_stack([np.zeros((2, 2)), point])


def _in_space(spots: Floats) -> Floats:
    return np.pad(np.atleast_2d(spots), ((0, 0), (0, 1)))


def _samples(reach: float) -> Floats:
    """The middles of a grid's squares, row by row. They lie a little askew, off the lines of symmetry."""
    ticks = reach * ((np.arange(_SAMPLES) + 0.5) * 2 / _SAMPLES - 1)
    return np.column_stack([np.tile(ticks, _SAMPLES) + 1e-6, np.repeat(ticks, _SAMPLES) + 3e-6])


def _outline(holds: Bools, reach: float) -> Floats:
    """Around the samples for which something holds. A hole's outline runs the other way, so it is not filled."""
    size = _SAMPLES // _SAMPLES_AVERAGED
    shares = holds.reshape(size, _SAMPLES_AVERAGED, size, _SAMPLES_AVERAGED).mean(axis=(1, 3))
    ticks = np.linspace(-reach, reach, size)
    generator = contourpy.contour_generator(ticks, ticks, shares, fill_type="OuterOffset")
    shapes, offsets = generator.filled(0.5, 2.0)[:2]
    rings = [np.split(np.asarray(shape), np.asarray(cuts)[1:-1]) for shape, cuts in zip(shapes, offsets, strict=True)]
    return broken([_in_space(_corners(ring)) for of_a_shape in rings for ring in of_a_shape])


def _corners(ring: Floats) -> Floats:
    """Without the points that lie straight between their neighbours."""
    turns = np.abs(np.diff(ring, 2, axis=0)).sum(axis=1) > _TIE
    return np.asarray(ring[np.concatenate([[True], turns, [True]])])


def _clipped(walls: Floats, reach: float) -> Floats:
    """The part of the map's square that is within all the walls, as a polygon."""
    polygon = reach * np.array([[-1.0, -1], [1, -1], [1, 1], [-1, 1]])
    for wall in walls:
        heights = polygon @ wall[:2] + wall[2]
        kept = []
        for k, point in enumerate(polygon):
            if heights[k - 1] * heights[k] < 0:
                kept.append(point + (polygon[k - 1] - point) * heights[k] / (heights[k] - heights[k - 1]))
            if heights[k] >= 0:
                kept.append(point)
        polygon = np.array(kept).reshape(-1, 2)
    return np.asarray(polygon)
