"""The permutohedron, true to shape: its faces, edges and labels, under the marks of the two stages."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial.transform import Rotation

from permqp.figures import style
from permqp.figures.motion import backdrop, marked, only, revealed, shown_only_at, shown_until, tagged
from permqp.figures.solid.contours import contour_marks
from permqp.figures.solid.space import TOWARD_VIEWER, Space, broken, circle, drawn, space_for, staged, unit
from permqp.figures.solid.stages import iterates, mark_of_Y, path_marks, sweep_marks
from permqp.figures.story.marks import vertex_marks
from permqp.figures.story.timeline import Timeline
from permqp.figures.story.vertices import Vertices, excluded_points
from permqp.figures.style import Spec, area, stroke, words
from permqp.problem import Problem, values_at
from permqp.problem.arrays import Floats, Ints
from permqp.problem.constraints import are_allowed
from permqp.problem.notation import digits_to_tell_apart, number
from permqp.solver.polytope import faces
from permqp.solver.polytope.permutohedron import all_orderings

Normal = list[float]


@dataclass(frozen=True, eq=False)
class _Solid:
    """The vertices as ``points`` and as ``spots``, with the edges and faces that join them by their numbers.

    Each of the ``rings`` goes around one face, whose outward normal has the same place in ``normals``.
    """

    points: Floats
    spots: Floats
    edges: list[tuple[int, int]]
    rings: list[Ints]
    normals: list[Normal]

    def normals_at(self, *vertices: int) -> list[Normal]:
        """Those of the faces that hold all these vertices."""
        wanted = set(vertices)
        return [normal for normal, ring in zip(self.normals, self.rings, strict=True) if wanted <= set(ring.tolist())]


def has_scene(problem: Problem) -> bool:
    """Whether the polytope can be drawn: γ is three or four numbers, not all equal."""
    return problem.gamma.shape in ((3,), (4,)) and bool(np.ptp(problem.gamma) > 0)


def scene_of(timeline: Timeline, vertices: Vertices) -> Spec:
    """Traces with x, y and z, and what the player needs to look at them."""
    space = space_for(timeline.problem.gamma)
    solid = _solid(space, timeline.problem, vertices.points)
    walk, edge_on = _views(space, solid, vertices, timeline)
    traces = _traces(space, solid, vertices, timeline, edge_on)
    titles = _titles(timeline, space, len(solid.points), sweeps=edge_on is not None)
    scene = staged(space, solid.points, traces, titles)
    scene["normals"] = [solid.normals_at(vertex) for vertex in range(len(solid.points))]
    scene["scale"] = _scale(timeline, vertices)
    scene["walk"] = _quaternion(walk)
    if edge_on is not None:
        scene["edge_on"] = _quaternion(edge_on)
    return scene


def bare_scene(problem: Problem, title: str, under: list[Spec], over: list[Spec], facing: Floats) -> Spec:
    """The polytope and its names, with no run on it. A solid is seen from the side of the ``facing`` orderings."""
    space = space_for(problem.gamma)
    points = all_orderings(problem.gamma)
    allowed = points[are_allowed(problem, points)]
    solid = _solid(space, problem, allowed)
    spots = solid.spots[: len(allowed)]
    corners = style.dot(style.NEUTRAL, 10)
    corners["marker"]["color"] = [0.3] * len(allowed)
    names = drawn("names", spots, **words(vertex_names(solid.points)[: len(allowed)], None, 15 if space.flat else 13))
    traces = [
        *under,
        *([] if space.flat else _faces(solid)),
        *_edges(solid),
        *_struck_out(solid.spots[len(allowed) :], 12),
        marked(drawn("vertices", spots, **corners), role="vertices"),
        *over,
        marked(tagged(names, "spare"), vertices=list(range(len(allowed)))),
    ]
    scene = staged(space, solid.points, traces, {0: title})
    scene["normals"] = [solid.normals_at(vertex) for vertex in range(len(solid.points))]
    if not space.flat:
        middle = space.spots(facing).mean(axis=0, keepdims=True)
        scene["walk"] = _quaternion(walking_view(solid.spots, middle, np.zeros(3)))
    return scene


def vertex_names(points: Floats) -> list[str]:
    """Each ordering as briefly as it can be read: 2143 if its values are digits."""
    if np.isin(points, np.arange(10)).all():
        return ["".join(map(number, x)) for x in points]
    separator = ", " if points.shape[1] == 3 else ","
    digits = digits_to_tell_apart(points, 4)
    return [separator.join(number(value, digits) for value in x) for x in points]


def _solid(space: Space, problem: Problem, allowed: Floats) -> _Solid:
    points = np.concatenate([allowed, excluded_points(problem)])  # the allowed ones keep their numbers
    spots = space.spots(points)
    arrangements = np.searchsorted(np.unique(problem.gamma), points)
    rings = faces.polygons(arrangements)
    normals = [_outward(spots[ring]) for ring in rings]
    return _Solid(points, spots, faces.edges(arrangements), rings, normals)


def _outward(corners: Floats) -> Normal:
    """A face's normal. The hexagon's own points at the viewer."""
    if not corners[:, 2].any():
        return list(TOWARD_VIEWER)
    normal = unit(np.cross(corners, np.roll(corners, 1, axis=0)).sum(axis=0))
    if normal @ corners[0] <= 0:
        normal = -normal
    return list(normal.round(5).tolist())


def _views(space: Space, solid: _Solid, vertices: Vertices, timeline: Timeline) -> tuple[Floats, Floats | None]:
    """The view for stage 1, and the one that shows the sweeping plane edge on, if a plane sweeps."""
    trace = timeline.result.trace
    uphill = np.zeros(3)
    if trace.relaxation and trace.relaxation.case == 1:
        uphill = space.direction(timeline.slope(trace.relaxation.G))
    if space.flat:
        walk = np.eye(3)
    else:
        path = space.spots(iterates(trace.steps)) if trace.steps else np.zeros((1, 3))
        walk = walking_view(solid.spots, path, uphill)
    if timeline.is_ranking and uphill.any():
        checked = solid.spots[vertices.in_order_of_checking()]
        return walk, edge_on_view(solid.spots, uphill, checked, walk)
    return walk, None


def _quaternion(view: Floats) -> list[float]:
    return list(Rotation.from_matrix(view).as_quat().tolist())


def _traces(space: Space, solid: _Solid, vertices: Vertices, timeline: Timeline, edge_on: Floats | None) -> list[Spec]:
    """Each is drawn over those before it."""

    def draw(name: str, chosen: Ints, look: Spec) -> Spec:
        return drawn(name, solid.spots[chosen], **look)

    if space.flat:
        surface = contour_marks(space, solid.spots[solid.rings[0]], timeline)
        dot_size = 14
        cross_size = 15
    else:
        surface = _faces(solid)
        dot_size = 12
        cross_size = 11
    shaded, *highlights = vertex_marks(draw, vertices, timeline, dot_size)
    excluded = solid.spots[len(vertices.points) :]
    return [
        *surface,
        *sweep_marks(space, timeline, edge_on),
        *_edges(solid),
        *_lit(solid, timeline),
        *_struck_out(excluded, cross_size),
        shaded,
        *path_marks(space, timeline),
        *mark_of_Y(space, timeline),
        *highlights,
        *_labels(space, solid, vertices, timeline),
    ]


def _titles(timeline: Timeline, space: Space, total: int, *, sweeps: bool) -> dict[int, str]:
    sense = timeline.sense
    opening = f"The {total} orderings are the vertices"
    if total > timeline.total:
        opening += f"; {timeline.total} allowed"
    titles = {0: opening}

    downhill = sense.pick("Downhill", "Uphill")
    if timeline.shift:
        titles[1] = f"The shifted {timeline.symbol} is {sense.pick('convex', 'concave')}"
        titles[timeline.first_step] = f"{downhill} on the shifted {timeline.symbol}"
    else:
        titles[timeline.first_step] = f"{downhill} on {timeline.symbol}"

    if timeline.result.trace.relaxation:
        titles[timeline.finish] = f"Y is the {sense.pick('lowest', 'highest')} point"
    else:
        titles[timeline.finish] = opening

    if sweeps:
        plane = "line" if space.flat else "plane"
        titles[timeline.stage_2_start] = f"A {plane} sweeps {sense.pick('uphill', 'downhill')} from Y"
    elif timeline.is_ranking:
        sphere = "circle" if space.flat else "sphere"
        titles[timeline.stage_2_start] = f"A {sphere} grows from Y"
    else:
        titles[timeline.stage_2_start] = opening
    return titles


def _scale(timeline: Timeline, vertices: Vertices) -> list[str]:
    """The words on the key to the shades: the function's name, its best value and its worst."""
    best_first = vertices.values[vertices.signed_values.argsort()]
    return [timeline.symbol, timeline.written(best_first[0]), timeline.written(best_first[-1])]


def _sided(trace: Spec, normals: list[list[Normal]], *, front: bool) -> Spec:
    """Piece k of the trace is in front if any of ``normals[k]`` points at the viewer. Only one side is drawn."""
    return marked(trace, normals=normals, front=front)


def _faces(solid: _Solid) -> list[Spec]:
    """Squares are tinted more than hexagons, which makes the near side read as a solid."""
    hexagons = [k for k, ring in enumerate(solid.rings) if len(ring) > 4]
    squares = [k for k, ring in enumerate(solid.rings) if len(ring) <= 4]
    marks = []
    for chosen, opacity in ((hexagons, 0.08), (squares, 0.2)):
        if chosen:
            outlines = broken([solid.spots[solid.rings[k]] for k in chosen])
            normals = [[solid.normals[k]] for k in chosen]
            fill = drawn("", outlines, **area(style.faded(style.NEUTRAL, opacity)))
            marks.append(backdrop(_sided(fill, normals, front=True)))
    return marks


def _edges(solid: _Solid) -> list[Spec]:
    normals = [solid.normals_at(*edge) for edge in solid.edges]
    lines = broken([solid.spots[list(edge)] for edge in solid.edges])
    return [
        _sided(drawn("hidden edges", lines, **stroke(style.faded(style.NEUTRAL, 0.45), 1)), normals, front=False),
        _sided(drawn("edges", lines, **stroke(style.NEUTRAL, 2)), normals, front=True),
    ]


def _lit(solid: _Solid, timeline: Timeline) -> list[Spec]:
    """The edge or face that holds Y. Nothing is lit when that is a vertex or the whole polytope."""
    relaxation = timeline.result.trace.relaxation
    if relaxation is None:
        return []
    face = faces.on_face(solid.points, faces.blocks(relaxation.Y, timeline.problem.gamma))
    ring = _around(solid, face)
    if ring is None or len(face) == len(solid.points):
        return []
    outline = solid.spots[np.append(ring, ring[0])]
    look = area(style.faded(style.BOUND, 0.22)) | stroke(style.BOUND, 3.5)
    return [shown_only_at(drawn("", outline, **look), timeline.finish)]


def _around(solid: _Solid, face: Ints) -> Ints | None:
    """These vertices in order, if they are those of an edge or a polygon."""
    if len(face) == 2:
        return face
    for ring in solid.rings:
        if set(ring) == set(face):
            return ring
    return None


def _struck_out(spots: Floats, size: float) -> list[Spec]:
    if len(spots) == 0:
        return []
    cross = {"size": size, "symbol": "x-thin", "line": {"color": style.RULED_OUT, "width": 3}}
    return [drawn("ruled out", spots, mode="markers", marker=cross)]


def _labels(space: Space, solid: _Solid, vertices: Vertices, timeline: Timeline) -> list[Spec]:
    """Names, or values on request. During a ranking, the solid names only the vertices that have been checked."""
    names = vertex_names(solid.points)
    values = [timeline.written(value) for value in values_at(timeline.problem, solid.points)]

    [answer] = vertices.among(timeline.result.x[None]).tolist()

    def label(name: str, texts: list[str], chosen: Ints, size: int) -> Spec:
        trace = drawn(name, solid.spots[chosen], **words([texts[i] for i in chosen], None, size))
        return marked(tagged(trace, "spare"), vertices=chosen.tolist(), answer=answer)

    if space.flat:
        every = np.arange(len(solid.points))
        both = [f"{name}<br>{value}" for name, value in zip(names, values, strict=True)]
        return [only(label("names", names, every, 15), "names"), only(label("values", both, every, 15), "values")]

    allowed = np.arange(len(vertices.points))
    size = 13 if len(names[0]) <= 4 else 11
    all_names = only(label("names", names, allowed, size), "names")
    all_values = only(label("values", values, allowed, size), "values")
    if not timeline.is_ranking:
        return [all_names, all_values]
    order = vertices.in_order_of_checking()
    checked_names = revealed(label("checked names", names, order, size), vertices.checked_at[order].tolist())
    return [shown_until(all_names, timeline.finish), only(checked_names, "names"), all_values]


# From where to look. A view is three rows: right, up, and toward the viewer.


def walking_view(spots: Floats, path: Floats, uphill: Floats) -> Floats:
    """No vertex hides another, the path ends in front and its zigzag is open, and uphill is roughly to the right."""
    eyes = _eyes_all_around()
    end_off_front = np.abs(eyes @ unit(path[-1]) - 0.6)  # best a little aside from the middle
    score = 3 * _clearance(spots, eyes) - 0.6 * end_off_front
    if len(path) > 4:
        swings = np.diff(path[-4:-1], axis=0)
        facing_the_zigzag = np.abs(eyes @ unit(np.cross(*swings)))
        score += 0.25 * facing_the_zigzag
    eye = eyes[score.argmax()]
    right = unit(uphill - (uphill @ eye) * eye)
    uphill_is_sideways = right.any() and abs(right @ eye) < 1e-6
    if not uphill_is_sideways:
        right = _across(eye)[0]
    return np.array([right, np.cross(eye, right), eye])


def edge_on_view(spots: Floats, uphill: Floats, checked: Floats, before: Floats) -> Floats:
    """G points right, so the sweeping plane is a line.

    The roll about G keeps the vertices apart, the checked first, and is no far turn from the view ``before``.
    """
    if not spots[:, 2].any():
        return np.array([uphill, np.cross(TOWARD_VIEWER, uphill), TOWARD_VIEWER])
    eyes = circle(120) @ _across(uphill)
    _, _, eye_before = before
    checked_in_front = (eyes @ checked.T).mean(axis=1)
    score = _clearance(spots, eyes) + 0.05 * checked_in_front + 0.08 * eyes @ eye_before
    if len(checked) > 1:
        score += 0.5 * _clearance(checked, eyes)
    eye = eyes[score.argmax()]
    return np.array([uphill, np.cross(eye, uphill), eye])


def _eyes_all_around() -> Floats:
    """Directions to look from, on circles of latitude."""
    equator = circle(36)
    rings = []
    for tilt in np.linspace(-1.3, 1.3, 15):
        heights = np.full(len(equator), np.sin(tilt))
        rings.append(np.column_stack([np.cos(tilt) * equator, heights]))
    return np.concatenate(rings)


def _clearance(spots: Floats, eyes: Floats) -> Floats:
    """For each eye, the least distance between two spots as it sees them."""
    one, other = np.triu_indices(len(spots), 1)
    sides = spots[one] - spots[other]
    squares_as_seen = np.abs((sides**2).sum(axis=1) - (eyes @ sides.T) ** 2)
    return np.asarray(np.sqrt(squares_as_seen.min(axis=1)))


def _across(direction: Floats) -> Floats:
    """Orthonormal rows perpendicular to a direction."""
    _, _, rows = np.linalg.svd(direction[None])
    return np.asarray(rows[1:])
