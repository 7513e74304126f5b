"""The first stage of every method: minimise over L, and record the way there.

Every bound here is a tangent plane. A convex function lies above its tangent at any point Y, and the tangent is lowest
at the vertex Z that one sort finds. So no vertex is below F(Y) + φ, where φ = (Z − Y)ᵀG. Y need not be the minimiser.
"""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from permqp.problem.arrays import Floats
from permqp.problem.constraints import are_allowed
from permqp.problem.notation import number
from permqp.problem.trace import Relaxation, Step
from permqp.solver import parameters
from permqp.solver.frank_wolfe import VARIANTS, Convex, RawStep, convex_function, with_point
from permqp.solver.polytope.assignments import allowed_minimiser
from permqp.solver.polytope.base import Polytope
from permqp.solver.polytope.permutohedron import Permutohedron
from permqp.solver.prepare.prepared import Prepared
from permqp.solver.run import Run
from permqp.solver.setting_up import attended


@dataclass(frozen=True, eq=False)
class Relaxed:
    """A point Y of L, with the value, the gradient and φ = min (Z − Y)ᵀG there.

    ``is_case_2`` is the paper's case 2°: XᵀG is the same on all vertices, as when Y is inside L.
    """

    function: Convex
    Y: Floats
    value: float
    G: Floats
    phi: float
    is_case_2: bool


def relax(run: Run, *, shift: bool, exact: bool) -> Relaxed:
    """Take the Frank–Wolfe steps, then finish: to rounding level if ``exact``, else well enough for a bound."""
    prepared = run.prepared
    function = attended(lambda: convex_function(prepared, shift=shift), prepared.problem, run.checkpoint)
    if function.curvature < 0:
        run.notes.append(_note_on_the_shift(prepared, function))
    close_enough = (parameters.EXACT_GAP if exact else parameters.ROUGH_GAP) * function.size
    X = _take_steps(run, function, close_enough)
    points = _finishing_points(function, prepared.polytope, X, exact=exact)
    relaxed = _finish(run, _assess(run, function, X), points, close_enough)
    if prepared.allowed is not None and prepared.polytope.n <= parameters.LARGEST_FOR_AN_ASSIGNMENT:
        # L holds forbidden vertices too, but the tangent plane need only be followed to the lowest allowed one.
        Z = allowed_minimiser(prepared.polytope, relaxed.G, prepared.allowed)
        run.offer(Z)
        phi = float(relaxed.G @ (prepared.polytope.vertex(Z) - relaxed.Y))
        _raise_to_tangent(run, function, relaxed.value, phi)
    return relaxed


def _raise_to_tangent(run: Run, function: Convex, value: float, phi: float) -> None:
    run.raise_bound(value + phi - function.extra_rounding)  # valid: the tangent plane, as at the top of this file


def _take_steps(run: Run, function: Convex, close_enough: float) -> Floats:
    """Record as many steps as were asked for, unless the gap closes first. Returns the point reached."""
    X = _start(run.prepared, run.options.start)
    steps = VARIANTS[run.options.variant](function, run.prepared.polytope, X)
    for step in itertools.islice(steps, run.options.steps):
        _raise_to_tangent(run, function, step.value, step.phi)
        run.steps.append(_recorded_step(run.prepared, function, step))
        X = step.following
        if -step.phi <= close_enough:
            break
        run.checkpoint()
    return X


def _start(prepared: Prepared, start: Floats | None) -> Floats:
    """A start that moves a fixed value is brought onto the face that keeps it."""
    polytope = prepared.polytope
    if start is None:
        return polytope.vertex(polytope.given)
    u = prepared.from_X(start)
    if not prepared.problem.fixed or are_allowed(prepared.problem, start[None])[0]:
        return u
    if isinstance(polytope, Permutohedron):
        return polytope.project(u)
    return polytope.vertex(polytope.nearest_vertex(u))


def _finishing_points(function: Convex, polytope: Polytope, X: Floats, *, exact: bool) -> Iterator[Floats]:
    can_be_exact = exact and polytope.n <= parameters.LARGEST_FOR_WOLFE
    if isinstance(polytope, Permutohedron) and not can_be_exact:
        points = projected_steps(function, polytope, X)
        return itertools.islice(points, 0, None, parameters.PROJECTED_STEPS_PER_CHECK)
    if exact:
        return face_steps(function, polytope, X)
    return itertools.islice(face_steps(function, polytope, X), parameters.ROUGH_WOLFE_STEPS)


def _finish(run: Run, closest: Relaxed, points: Iterator[Floats], close_enough: float) -> Relaxed:
    """Of ``closest`` and the points that follow, the one with the least gap. It is recorded even if the run halts."""
    try:
        deadline = run.elapsed + (run.options.time_limit - run.elapsed) / parameters.PARTS_OF_THE_TIME
        while -closest.phi > close_enough and run.elapsed < deadline:
            Y = next(points, None)
            if Y is None:
                break
            point = _assess(run, closest.function, Y)
            if point.phi > closest.phi:
                closest = point
            run.checkpoint()
    finally:
        run.relaxation = _recorded_relaxation(run.prepared, closest)
    return closest


def _assess(run: Run, function: Convex, Y: Floats) -> Relaxed:
    """Each point gives the run a bound, and an ordering near it."""
    polytope = run.prepared.polytope
    value, G = function.at(Y)
    phi = float(G @ (polytope.vertex(polytope.minimiser(G)) - Y))
    highest = float(G @ (polytope.vertex(polytope.minimiser(-G)) - Y))
    _raise_to_tangent(run, function, value, phi)
    run.offer(run.prepared.mended(polytope.nearest_vertex(Y)))
    return Relaxed(function, Y, value, G, phi, is_case_2=highest - phi <= parameters.TIE * function.size)


# The record, in the user's own terms.


def _note_on_the_shift(prepared: Prepared, function: Convex) -> str:
    convex = prepared.problem.sense.pick("convex", "concave")
    smallest = prepared.problem.sense.pick("smallest", "largest")
    shifted = "shifted"
    if prepared.problem.gamma.ndim == 1:
        eigenvalue = number(_in_user_units(prepared, function.curvature), 4)
        shifted = f"shifted to N − λI, with λ = {eigenvalue} its {smallest} eigenvalue there"
    return f"N is not {convex} on the plane of the orderings, so it was {shifted}. F is unchanged on every ordering."


def _recorded_step(prepared: Prepared, function: Convex, step: RawStep) -> Step:
    X = prepared.to_X(step.X)
    gap_is_rounding = step.phi >= -parameters.EXACT_GAP * function.size
    return Step(
        X=X,
        F=prepared.to_F(step.value),
        G=_gradient(prepared, function, X),
        Z=prepared.ordering(step.Z),
        phi=0.0 if gap_is_rounding else step.phi * prepared.F_per_f,
        alpha=step.alpha,
        away=None if step.away is None else prepared.to_X(step.away),
    )


def _recorded_relaxation(prepared: Prepared, point: Relaxed) -> Relaxation:
    Y = prepared.to_X(point.Y)
    curvature = _in_user_units(prepared, point.function.curvature)
    return Relaxation(
        Y=Y,
        F=prepared.to_F(point.value),
        G=_gradient(prepared, point.function, Y),
        phi=min(point.phi, 0.0) * prepared.F_per_f,
        shift=curvature if point.function.shifted else 0.0,
        curvature=curvature,
        case=2 if point.is_case_2 else 1,
    )


def _gradient(prepared: Prepared, function: Convex, X: Floats) -> Floats:
    """The paper's G = 2NX + B, less the shift's share."""
    problem = prepared.problem
    x = X.ravel()
    G = (problem.N @ x + x @ problem.N + problem.B).reshape(problem.n, -1)
    u = prepared.from_X(X).reshape(prepared.polytope.n, -1)
    G[prepared.free] -= 2 * prepared.F_per_f * u @ function.removed @ prepared.inverse_basis.T
    return np.asarray(G.reshape(X.shape))


def _in_user_units(prepared: Prepared, eigenvalue: float) -> float:
    length = float(np.abs(prepared.form.basis).max())
    return eigenvalue * prepared.F_per_f / length / length + 0.0


# An accurate Y. Frank–Wolfe alone closes in on a face only like 1/s.


def face_steps(function: Convex, polytope: Polytope, X: Floats) -> Iterator[Floats]:
    """Wolfe's method (1976): add the vertex Z, then solve exactly on the hull of the vertices held.

    It ends at rounding level after finitely many steps, however badly N is conditioned.
    """
    points = np.empty((0, len(X)))
    weights = np.empty(0)
    size = min(len(X), parameters.LARGEST_FOR_WOLFE)
    for _ in range(parameters.WOLFE_STEPS + parameters.WOLFE_STEPS_PER_POSITION * size):
        Z = polytope.vertex(polytope.minimiser(function.gradient(X)))
        weight = 0.0 if len(points) else 1.0
        points, weights = with_point(points, weights, Z, weight)
        points, weights = _lowest_combination(function, points, weights)
        X = weights @ points
        yield X


def projected_steps(function: Convex, polytope: Permutohedron, X: Floats) -> Iterator[Floats]:
    """Accelerated projected gradient, restarted when it turns uphill. Cheap at any size."""
    # A nearly linear function would throw the point so far that projecting it back loses all its digits.
    length = 1 / max(2 * function.lambda_max, 1e-3 * float(np.abs(function.q).max()), 1e-300)
    ahead = X
    momentum = 1.0
    for _ in range(parameters.PROJECTED_STEPS):
        following = polytope.project(ahead - length * function.gradient(ahead))
        turned_uphill = (ahead - following) @ (following - X) > 0
        previous_momentum = 1.0 if turned_uphill else momentum
        momentum = (1 + math.sqrt(1 + 4 * previous_momentum**2)) / 2
        ahead = following + (previous_momentum - 1) / momentum * (following - X)
        X = following
        yield X


def _lowest_combination(function: Convex, points: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """Take Newton steps in the weights, dropping each point whose weight reaches zero."""
    while len(points) > 1:
        change = _newton_step(function, points, weights)
        overdrawn = weights + change < 0
        if not overdrawn.any():
            weights = weights + change
            break
        until_empty = np.full(len(weights), np.inf)
        until_empty[overdrawn] = weights[overdrawn] / -change[overdrawn]
        kept = np.arange(len(weights)) != until_empty.argmin()
        points = points[kept]
        weights = np.maximum(weights + until_empty.min() * change, 0)[kept]
    return points, weights / weights.sum()


def _newton_step(function: Convex, points: Floats, weights: Floats) -> Floats:
    """The change of weights that leads to the lowest point of the flat through these points."""
    sides = points[1:] - points[0]
    hessian = 2 * sides @ function.M @ sides.T
    # The ridge turns a flat direction into a long step, which the first empty weight then stops.
    hessian[np.diag_indices_from(hessian)] += 1e-13 * function.size
    along_sides = np.linalg.solve(hessian, -sides @ function.gradient(weights @ points))
    return np.append(-along_sides.sum(), along_sides)
