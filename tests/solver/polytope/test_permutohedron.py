import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial import ConvexHull

from permqp.solver.polytope import faces
from permqp.solver.polytope.permutohedron import Permutohedron
from tests.support import orderings

pairs = st.lists(st.tuples(st.integers(-3, 3), st.integers(-4, 4)), min_size=1, max_size=6).map(
    lambda rows: np.array(rows, dtype=float).T
)


@given(pairs)
def test_ranking_yields_each_vertex_once_in_rising_order(pair):
    gamma, G = pair
    polytope = Permutohedron(gamma)
    scores, vertices = zip(*((s, polytope.vertex(a)) for s, a in polytope.ranked(G)), strict=True)
    assert sorted(map(tuple, vertices)) == sorted(map(tuple, orderings(gamma)))
    assert list(scores) == [v @ G for v in vertices] == sorted(orderings(gamma) @ G)
    assert polytope.vertex(polytope.minimiser(G)) @ G == scores[0]


@given(pairs, st.sampled_from([1, 7, 1000]))
def test_listing_yields_each_vertex_once(pair, block):
    polytope = Permutohedron(pair[0])
    listed = [polytope.vertex(a) for rows in polytope.arrangements(block) for a in rows]
    assert np.array_equal(listed, orderings(pair[0]))
    assert polytope.count == len(listed)


@given(pairs)
def test_no_vertex_is_at_an_acute_angle_from_the_projection(pair):
    gamma, point = pair
    nearest = Permutohedron(gamma).project(point)
    assert ((orderings(gamma) - nearest) @ (point - nearest)).max() < 1e-9
    assert np.cumsum(np.sort(nearest) - np.sort(gamma)).min() > -1e-9
    assert nearest.sum() == pytest.approx(gamma.sum())


@pytest.mark.parametrize("gamma", [[1, 2, 3, 4], [0, 1, 5, 20], [1, 1, 2, 3], [1, 2, 2, 3], [0, 0, 1, 1], [0, 0, 0, 1]])
def test_faces_agree_with_the_convex_hull(gamma):
    polytope = Permutohedron(np.array(gamma, dtype=float))
    (arrangements,) = polytope.arrangements()
    points = polytope.kind_values[arrangements][..., 0] @ faces.plane_basis(4).T
    rings = faces.polygons(arrangements)
    area = sum(np.linalg.norm(np.cross(points[ring], points[np.roll(ring, 1)]).sum(axis=0)) / 2 for ring in rings)
    assert area == pytest.approx(ConvexHull(points).area)
    assert len(points) - len(faces.edges(arrangements)) + len(rings) == 2


def test_the_face_that_holds_a_point():
    gamma = np.array([1.0, 2, 3, 4])
    for point, corners in [
        ([1.5, 2.5, 2, 4], 6),
        ([1.5, 1.5, 3.5, 3.5], 4),
        ([2, 1, 3, 4], 1),
        ([2.5] * 4, 24),
    ]:
        assert len(faces.on_face(orderings(gamma), faces.blocks(np.array(point), gamma))) == corners
