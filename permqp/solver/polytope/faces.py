"""Edges and faces of a permutohedron."""

import itertools

import numpy as np

from permqp.problem.arrays import Floats, Ints


def edges(arrangements: Ints) -> list[tuple[int, int]]:
    """Pairs of vertices that differ by a swap of two values that are neighbours in sorted order."""
    differences = np.abs(arrangements[:, None] - arrangements[None]).sum(axis=2)
    return [(int(i), int(j)) for i, j in np.argwhere(np.triu(differences == 2))]


def polygons(arrangements: Ints) -> list[Ints]:
    """The two-dimensional faces, for n = 3 or 4, each as vertex numbers in order around it."""
    n = arrangements.shape[1]
    faces = [np.arange(len(arrangements))] if n == 3 else _facets(arrangements)
    return [_walk_around(face, arrangements) for face in faces if len(face) >= 3]


def blocks(point: Floats, gamma: Floats) -> list[Ints]:
    """The smallest face that holds a point of L, as blocks of positions.

    The first block shares the smallest values among its positions, the second the next, and so on.
    One block means the inside of L.
    """
    order = point.argsort(kind="stable")
    excess = np.cumsum(point[order] - np.sort(gamma))[:-1]
    tolerance = 1e-8 * np.ptp(gamma) + 4 * len(gamma) * np.spacing(np.abs(gamma).max())
    return np.split(order, np.flatnonzero(excess <= tolerance) + 1)


def whereabouts(point: Floats, gamma: Floats) -> str:
    """Where a point of L lies, as a phrase."""
    if gamma.ndim > 1:
        return "in the polytope of these vectors"
    sizes = [len(block) for block in blocks(point, gamma)]
    values_by_block = np.split(np.sort(gamma), np.cumsum(sizes)[:-1])
    dimension = sum(len(values) - 1 for values in values_by_block if np.ptp(values) > 0)
    if dimension == 0:
        return "at a vertex"
    if len(sizes) == 1:
        return "inside the polytope"
    if dimension == 1:
        return "on an edge"
    if dimension == 2:
        return "on a face"
    return f"on a face of dimension {dimension}"


def on_face(vertices: Floats, face: list[Ints]) -> Ints:
    """The numbers of the vertices that lie on a face given by `blocks`."""
    sorted_by_block = np.hstack([np.sort(vertices[:, block], axis=1) for block in face])
    return np.flatnonzero((sorted_by_block == np.sort(vertices[0])).all(axis=1))


def plane_basis(n: int) -> Floats:
    """Orthonormal rows that span the plane Σu = 0, so that pictures are true to shape."""
    rows = np.tri(n - 1, n) - np.arange(1, n)[:, None] * np.eye(n - 1, n, k=1)
    return np.asarray(-rows / np.linalg.norm(rows, axis=1, keepdims=True))


def _facets(arrangements: Ints) -> list[Ints]:
    """For each set of positions, the vertices that put the smallest values there."""
    n = arrangements.shape[1]
    facets = []
    for size in range(1, n):
        for positions in itertools.combinations(range(n), size):
            totals = arrangements[:, list(positions)].sum(axis=1)
            facets.append(np.flatnonzero(totals == totals.min()))
    return facets


def _walk_around(face: Ints, arrangements: Ints) -> Ints:
    links = edges(arrangements[face])
    links += [(j, i) for i, j in links]
    ring = [0]
    while len(ring) < len(face):
        ring.append(next(j for i, j in links if i == ring[-1] and j not in ring))
    return face[ring]
