"""The map of all B at n = 3, against every vertex and every edge of the problem that each place stands for."""

import json
import re
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from permqp import Problem
from permqp.teaching.pictures import problem_map
from permqp.teaching.pictures.problem_map import bowl_of, has_map, map_film, proof_lengths, rounding_fails, with_centre
from tests.figures.reading import named, points_of, spots
from tests.support import SEEDS, allowed_orderings, exact_value, orderings

PLANE = np.array([[1, -1, 0], [1, 1, -2]]) / np.sqrt([[2], [6]])
TILTED = np.array([[9.0, 5, 0], [5, 4, 0], [0, 0, 1]])
CLOSE = 1e-6


def awkward(seed, *, nearly_flat=False):
    random = np.random.default_rng(seed)
    A = random.integers(-4, 5, (3, 3))
    row = random.normal(size=3)
    matrices = [A.T @ A + np.eye(3), A + A.T, np.outer(A[0], A[0]), A, -A.T @ A, np.zeros((3, 3)), TILTED + A - A.T]
    if nearly_flat:
        edge = np.array([1, 1, 0.0])  # F is level along an edge of the polygon
        matrices = [np.outer(row, row), np.outer(edge, edge), np.ones((3, 3)) / 7]
        matrices = [N + random.choice([0, 1e-17, 1e-15, 1e-12, 1e-9]) * A.T @ A for N in matrices]
    gamma = [[1, 2, 3], [0, 0, 1], [2, 5, 5], [-1, 0.5, 7], [1001, 1002, 1004]][random.integers(5)]
    hidden = random.permutation(gamma)
    share = random.choice([0, 0.25, 0.6])
    forbidden = {at: [v for v in gamma if v != hidden[at] and random.random() < share] for at in range(3)}
    sign = random.choice([1, -1])
    scale = random.choice([1, 1, 1e-20, 1e20]) if nearly_flat else 1
    N = sign * scale * matrices[seed % len(matrices)]
    B = scale * random.integers(-9, 10, 3) - (N + N.T) @ np.full(3, np.mean(gamma))
    return Problem(N, B, gamma, maximize=bool(sign < 0), forbidden=forbidden)


@pytest.fixture
def coarse(monkeypatch):
    """Few samples for the shading, which takes most of a film's time."""
    monkeypatch.setattr(problem_map, "_SAMPLES", 24)


def followed(scene, name, spot):
    """Where the player puts this trace's point, with the centre dragged to the spot."""
    place = np.append(spot, 1)
    region = max(named(scene, name)["meta"]["regions"], key=lambda region: (region["walls"] @ place).min())
    return point_at(scene, region["mapping"] @ place)


def point_at(scene, spot):
    return scene["plane"]["centre"] + spot @ np.array(scene["plane"]["axes"])


def curvature_of(problem, film):
    """The matrix of ±F, after the shift that the caption names."""
    told = re.search(r"s = (\S+)\.", film["captions"][0])
    shift = float(told[1].replace("−", "-")) if told else 0
    return problem.sign * ((problem.N + problem.N.T) / 2 + shift * np.eye(3))


class Truth:
    """Of (X − centre)ᵀS(X − centre), in the problem's own coordinates."""

    def __init__(self, problem, S, centre):
        self.S = S
        self.centre = centre
        self.allowed = allowed_orderings(problem)
        self.is_inside = problem.gamma.min() < centre.min() and centre.max() < problem.gamma.max()
        chords = [self.lowest_between(*ends) for ends in combinations(orderings(problem.gamma), 2)]
        self.Y = centre if self.is_inside else min(chords, key=self.F)
        self.optimum = min(map(self.F, self.allowed))
        distances = np.linalg.norm(self.allowed - self.Y, axis=1)
        self.nearest = self.allowed[distances < distances.min() + 1e-9]
        self.rounded = min(map(self.F, self.nearest))
        self.rounding_fails = self.rounded > self.optimum + 1e-9

    def F(self, X):
        return (X - self.centre) @ self.S @ (X - self.centre)

    def lowest_between(self, start, end):
        way = end - start
        return start + way * np.clip((self.centre - start) @ self.S @ way / (way @ self.S @ way), 0, 1)

    def proof_length(self):
        offsets = self.allowed - self.Y
        if self.is_inside:
            deltas = np.linalg.eigvalsh(PLANE @ self.S @ PLANE.T)[0] * (offsets**2).sum(axis=1)
        else:
            deltas = offsets @ (2 * self.S @ (self.Y - self.centre))
        for delta in np.sort(deltas):
            checked = self.allowed[deltas <= delta + 1e-8]
            if min(map(self.F, checked)) <= self.F(self.Y) + delta + 1e-8:
                break
        return len(checked)


def places(problem, seed, layer="rounding", count=12):
    """The film's scene, with random spots on it and the truth at each."""
    film = map_film(problem, layer)
    scene = film["panels"]["picture"]
    S = curvature_of(problem, film)
    random = np.random.default_rng(seed)
    for spot in random.uniform(-1, 1, (count, 2)) * random.choice([0.8, 1.7, 4], (count, 1)):
        yield scene, spot, Truth(problem, S, point_at(scene, spot))


def is_shaded(trace, spot):
    """By the parity of the outline's crossings to the right of the spot."""
    points = spots(trace)[:, :2]
    crossings = 0
    for ring in np.split(points, np.flatnonzero(np.isnan(points[:, 0]))):
        ring = ring[~np.isnan(ring[:, 0])] - spot
        for (x, y), (next_x, next_y) in zip(ring, np.roll(ring, -1, axis=0), strict=True):
            crossings += (y > 0) != (next_y > 0) and x - y * (next_x - x) / (next_y - y) > 0
    return bool(crossings % 2)


def check_is_best(problem, X):
    """But for the rounding of F's terms."""
    allowed = allowed_orderings(problem)
    (shown,) = allowed[np.abs(allowed - X).max(axis=1) < 1e-3]
    values = [problem.sign * exact_value(problem, x) for x in allowed]
    terms = np.abs(shown) @ (np.abs(problem.N) @ np.abs(shown) + np.abs(problem.B))
    assert problem.sign * exact_value(problem, shown) - min(values) <= 1e-14 * terms


@pytest.mark.seeded
@pytest.mark.usefixtures("coarse")
def test_the_star_the_ring_and_Y_follow_a_drag_and_the_shadings_agree():
    lengths = set()
    outcomes = set()
    for seed in range(SEEDS // 3):
        problem = awkward(seed)
        bowl = bowl_of(problem)
        for scene, spot, truth in places(problem, seed):
            posed = replace(problem, B=-2 * problem.sign * truth.S @ truth.centre)
            check_is_best(posed, followed(scene, "best", spot))
            assert followed(scene, "Y", spot) == pytest.approx(truth.Y, abs=CLOSE), seed
            ringed = followed(scene, "nearest", spot)
            assert np.abs(truth.nearest - ringed).max(axis=1).min() < CLOSE, seed
            assert truth.F(ringed) == pytest.approx(truth.rounded, rel=CLOSE, abs=CLOSE), seed
            assert rounding_fails(bowl, spot[None]).tolist() == [truth.rounding_fails], seed
            assert proof_lengths(bowl, spot[None]).tolist() == [truth.proof_length()], seed
            lengths.add(truth.proof_length())
            outcomes.add((truth.is_inside, truth.rounding_fails))
    assert lengths >= {1, 2, 3, 4, 5}
    assert len(outcomes) == 4


@pytest.mark.usefixtures("coarse")
def test_of_two_vertices_equally_near_to_Y_the_better_is_ringed_and_judged():
    """Y rests on a forbidden corner for a whole wedge of centres, and both other corners are as near to it."""
    problem = Problem(TILTED, [0, 0, 0], [0, 0, 1], forbidden={2: [1]})
    bowl = bowl_of(problem)
    ties = 0
    for scene, spot, truth in places(problem, 0, count=100):
        if len(truth.nearest) == 2:
            ties += 1
            assert followed(scene, "nearest", spot) == pytest.approx(followed(scene, "best", spot), abs=CLOSE)
            assert not rounding_fails(bowl, spot[None]).any()
    assert ties > 5


@pytest.mark.seeded
@pytest.mark.usefixtures("coarse")
@pytest.mark.parametrize("nearly_flat", [False, True])
def test_every_layer_gives_a_film_whose_star_is_the_optimum(nearly_flat):
    for seed in range(SEEDS // 9):
        problem = awkward(seed, nearly_flat=nearly_flat)
        assert has_map(problem)
        for layer in ("winner", "proof", "rounding"):
            film = map_film(problem, layer)
            json.dumps(film, allow_nan=False)
            scene = film["panels"]["picture"]
            (starred,) = points_of(scene, named(scene, "best"))
            check_is_best(problem, starred)


@pytest.mark.seeded
@pytest.mark.parametrize("nearly_flat", [False, True])
def test_letting_go_puts_the_centre_there_and_changes_only_B(nearly_flat):
    for seed in range(SEEDS // 6):
        problem = replace(awkward(seed, nearly_flat=nearly_flat), c=7, labels=("a", "b", "c"))
        film = map_film(problem, "winner")
        scene = film["panels"]["picture"]
        spot = np.random.default_rng(seed).uniform(-1.6, 1.6, 2)
        moved = with_centre(problem, point_at(scene, spot))
        assert replace(moved, B=problem.B) == problem
        assert np.linalg.norm(bowl_of(moved).centre - spot) < 0.01, seed
        if not nearly_flat:
            S = curvature_of(problem, film)
            slope = PLANE @ (2 * S @ point_at(scene, spot) + problem.sign * moved.B)
            miss = np.linalg.solve(2 * PLANE @ S @ PLANE.T, slope)
            assert np.linalg.norm(miss) < 0.01 * np.linalg.norm(problem.gamma - problem.gamma.mean()), seed


@pytest.mark.parametrize(("layer", "seed"), [("winner", 0), ("winner", 1), ("winner", 6), ("proof", 6)])
def test_the_words_on_a_region_are_true_where_they_stand(layer, seed):
    problem = replace(awkward(seed), gamma=[1, 2, 4], forbidden={0: [2]} if seed % 2 else {})
    film = map_film(problem, layer)
    scene = film["panels"]["picture"]
    labels = [trace for trace in scene["data"] if trace.get("name") == "regions"]
    assert len(labels) > 1
    for label in labels:
        truth = Truth(problem, curvature_of(problem, film), points_of(scene, label)[0])
        best = "".join(f"{value:g}" for value in min(truth.allowed, key=truth.F))
        assert label["text"] == [f"{best} wins" if layer == "winner" else f"{truth.proof_length()} checked"]


def test_the_red_is_where_rounding_fails():
    problem = Problem(TILTED, [-28, -18, -2], [1, 2, 3])
    verdicts = [
        (is_shaded(named(scene, "fails"), spot), truth.rounding_fails)
        for scene, spot, truth in places(problem, 0, count=130)
        if np.abs(spot).max() < 1.6
    ]
    assert verdicts.count((True, True)) > 10
    assert verdicts.count((False, False)) > 10
    assert sum(shaded != fails for shaded, fails in verdicts) <= 2  # the outline is drawn from samples


@pytest.mark.usefixtures("coarse")
def test_rounding_never_fails_in_a_round_bowl():
    film = map_film(Problem(np.eye(3), [-3, -4, -5], [1, 2, 4]), "rounding")
    assert named(film["panels"]["picture"], "fails")["x"] == []
    assert "That is 0% of the hexagon." in film["captions"][0]


@pytest.mark.parametrize(
    "problem",
    [
        Problem(np.eye(4), np.zeros(4), [1, 2, 3, 4]),
        Problem(np.eye(3), np.zeros(3), [2, 2, 2]),
        Problem(np.eye(3), np.zeros(3), [1, 2, 3], fixed={0: 1}),
        Problem(np.eye(6), np.zeros(6), [[1, 0], [2, 1], [0, 3]]),
    ],
)
def test_there_is_no_map_unless_the_orderings_make_a_polygon(problem):
    assert not has_map(problem)
