"""Vector values: dropping the directions in which they never differ, and their best shift."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from permqp.problem.arrays import Floats
from permqp.solver.prepare.centring import Centred

# Thinner than this, beside its length, a direction holds only the rounding of the data.
_FLAT = 2e-14

# These trade the time of set-up against the bound at the root (benchmark: vectors).
_SOFTNESSES = (3e-2, 3e-3, 3e-4)  # of the smooth surrogate for the least eigenvalue, in each round
_BUDGET = 4e8  # the cubes of the eigenproblems' orders, added up: about a third of a second
_MOST_EVALUATIONS = 60  # in a round
_FEWEST_EVALUATIONS = 5  # with fewer, a round gains nothing
_LARGEST_FOR_A_SECOND_START = 1000


def flattened(form: Centred) -> Centred:
    """Vectors on one line become numbers. Others keep their components, but R is confined to their span."""
    values = form.values
    m = values.shape[1]
    if m == 1:
        return form
    varying = np.flatnonzero(values.any(axis=0)).tolist()
    if len(varying) < m:
        kept = np.eye(m)[varying or [0]]  # if none varies, one must still stay
        return flattened(_in_coordinates(form, values @ kept.T, kept, kept @ form.basis))

    _, lengths, axes = np.linalg.svd(values, full_matrices=False)
    span = axes[lengths > _FLAT * lengths[0]]
    if len(span) == m:
        return form
    if len(span) == 1:
        # The first component serves as the number, so that the numbers rise as the sorted vectors do.
        new_values = values[:, :1]
        directions = span / span[0, 0]
        basis = directions @ form.basis
    else:
        new_values = values
        directions = span.T @ span
        basis = form.basis

    # The values lay only nearly in that span. f changes by at most how far they move, times its steepest slope.
    radius = float(np.linalg.norm(values))
    moved = float(np.linalg.norm(new_values @ directions - values)) + 4 * np.spacing(radius)
    steepest = 2 * float(np.linalg.norm(form.R)) * radius + float(np.linalg.norm(form.q))
    flat = _in_coordinates(form, new_values, directions, basis)
    return replace(flat, error=form.error + moved * steepest)


def _in_coordinates(form: Centred, values: Floats, directions: Floats, basis: Floats) -> Centred:
    """The form after each uᵢ is replaced by ``values[i] @ directions``."""
    n, m = form.values.shape
    columns_replaced = (form.R.reshape(-1, m) @ directions.T).reshape(n, m, values.size)
    R = (directions @ columns_replaced).reshape(values.size, values.size)
    q = (form.q.reshape(n, m) @ directions.T).ravel()
    isotropic = directions @ form.isotropic @ directions.T
    return replace(form, R=(R + R.T) / 2, q=q, isotropic=isotropic, values=values.copy(), basis=basis)


# The best shift for vector values.
#
# Σ uᵢᵀΛuᵢ is constant on Ω for any m×m matrix Λ, not only for λI. The choice of Λ can move the bound by
# many times the gap, so it is optimised once, here; later shifts by λI start from the result. Any Λ is valid.


class _Shifts:
    """How good each Λ is. A Λ is given flat, in units of R's largest entry; only its traceless part counts."""

    def __init__(self, form: Centred) -> None:
        self._R = form.R
        self._n, self._m = form.values.shape
        self._onto_plane = np.eye(self._n) - 1 / self._n
        scatter = form.values.T @ form.values
        self._scatter = scatter / np.trace(scatter)
        self.unit = float(np.abs(form.R).max())

    def traceless(self, flat: Floats) -> Floats:
        matrix = flat.reshape(self._m, self._m)
        return np.asarray((matrix + matrix.T) / 2 - np.trace(matrix) / self._m * np.eye(self._m))

    def shifted_R(self, flat: Floats) -> Floats:
        return np.asarray(self._R - self.unit * np.kron(self._onto_plane, self.traceless(flat)))

    def gain(self, flat: Floats) -> float:
        """What the shift adds to the bound, over ‖u‖²: its own constant, plus the λ that remains."""
        return self._constant(flat) + float(np.linalg.eigvalsh(self.shifted_R(flat))[0] / self.unit)

    def smooth_loss(self, flat: Floats, softness: float) -> tuple[float, Floats]:
        """Minus the gain, with a soft minimum of the eigenvalues; and its gradient."""
        eigenvalues, vectors = np.linalg.eigh(self.shifted_R(flat) / self.unit)
        total = float(np.logaddexp.reduce(-eigenvalues / softness))
        weighted = (vectors * np.exp((-eigenvalues / softness - total) / 2)).reshape(self._n, self._m, -1)
        slope = np.einsum("iak,ibk->ab", weighted - weighted.mean(axis=0), weighted) - self._scatter
        return softness * total - self._constant(flat), self.traceless(slope).ravel()

    def _constant(self, flat: Floats) -> float:
        return float(np.sum(self.traceless(flat) * self._scatter))


def with_best_shift(form: Centred, hurry: Callable[[], bool]) -> Centred:
    """The same function on Ω, with Λ moved from R to the isotropic term. Once ``hurry`` is true, any Λ will do."""
    m = form.values.shape[1]
    if m == 1 or not form.R.any():
        return form
    shifts = _Shifts(form)
    chosen = np.zeros(m * m)
    # The second start is the user's own N, which is often convex already.
    is_comparable = np.abs(form.isotropic).max() < 100 * shifts.unit
    if is_comparable and len(form.q) <= _LARGEST_FOR_A_SECOND_START:
        chosen = max(chosen, -form.isotropic.ravel() / shifts.unit, key=shifts.gain)
    evaluations = int(min(_MOST_EVALUATIONS, _BUDGET / len(_SOFTNESSES) / len(form.q) ** 3))
    for softness in _SOFTNESSES:
        if evaluations < _FEWEST_EVALUATIONS or hurry():
            break
        chosen = max(chosen, _improved(shifts, chosen, softness, evaluations, hurry), key=shifts.gain)

    moved = shifts.unit * shifts.traceless(chosen)
    error = form.error + 4 * np.spacing(np.linalg.norm(moved) * np.sum(form.values**2))
    return replace(form, R=shifts.shifted_R(chosen), isotropic=form.isotropic + moved, error=float(error))


def _improved(shifts: _Shifts, start: Floats, softness: float, evaluations: int, hurry: Callable[[], bool]) -> Floats:
    from scipy.optimize import minimize

    def stop_if_hurried(intermediate_result: object) -> None:
        if hurry():
            raise StopIteration

    options: Any = {"options": {"maxfun": evaluations, "maxls": 8}, "callback": stop_if_hurried}
    found = minimize(shifts.smooth_loss, start, args=(softness,), jac=True, method="L-BFGS-B", **options)
    return np.asarray(found.x)
