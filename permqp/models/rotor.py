"""Balancing a rotor: put blades in slots so that the unbalance is least."""

import cmath
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from permqp.problem import Problem, check_size
from permqp.problem.arrays import Floats, Ints
from permqp.problem.errors import InputError
from permqp.problem.notation import number, quoted
from permqp.problem.result import Result, Status
from permqp.problem.trace import Progress
from permqp.solver.solve import Recall, nothing_to_recall, solve

# N has rank 2, so the bound is zero almost everywhere, and a proof must visit most orderings.
MOST_PROVED = 12
_LARGEST_UNBALANCE = 1e100
_EQUAL_DEGREES = 1e-11
_NOT_LOCKED = -1


@dataclass(frozen=True, eq=False)
class Rotor:
    """``hub`` is the size and the angle, in degrees, of the bare hub's unbalance. ``locks`` maps slots to serials.

    ``angles`` are those of the slots, in degrees; by default they are evenly spaced from 0°.
    ``numbers`` are those of the slots, rising; by default they count from 1.
    """

    serials: Sequence[str]
    moments: Floats
    hub: tuple[float, float] = (0.0, 0.0)
    locks: Mapping[int, str] = field(default_factory=dict)
    angles: Floats | None = None
    numbers: Sequence[int] | None = None

    @property
    def slots(self) -> Sequence[int]:
        """The number of each slot."""
        return self.numbers or range(1, len(self.moments) + 1)

    @property
    def degrees(self) -> Floats:
        """The angle of each slot."""
        if self.angles is not None:
            return self.angles
        n = len(self.moments)
        return np.arange(n) * 360 / n

    @property
    def gaps(self) -> Floats:
        """The angles between neighbouring slots."""
        ordered = np.sort(self.degrees % 360)
        return np.diff(ordered, append=ordered[0] + 360)

    @property
    def is_even(self) -> bool:
        """Whether the slots are evenly spaced, so that equal moments cancel."""
        return len(self.moments) > 1 and bool(np.ptp(self.gaps) < _EQUAL_DEGREES)

    @property
    def convention(self) -> str:
        """How angles are measured, in words."""
        if self.angles is None:
            slots = f"Slot {self.slots[0]} is at 0°. Slots and angles run"
        else:
            slots = "Slots are at the angles given, which run"
        return f"{slots} counter-clockwise, and an angle points to the heavy side."

    def resultant(self, moments: Floats) -> complex:
        """The unbalance with these moments in the slots. In even slots their mean cancels exactly, and is left out."""
        offsets = moments
        if self.is_even:
            offsets = moments - self.moments.mean()
        hub_size, hub_degrees = self.hub
        hub = cmath.rect(hub_size, math.radians(hub_degrees))
        total = complex(offsets @ np.exp(1j * np.radians(self.degrees))) + hub
        # Less than this is the rounding of the sines, whose size and angle mean nothing.
        return total if abs(total) > 1e-15 * np.abs(offsets).sum() else 0j


@dataclass(frozen=True, eq=False)
class Balance:
    """``blades[k]`` is the index of the blade in ``rotor.slots[k]``. ``status`` is a `Status`, or "acceptable"."""

    rotor: Rotor
    blades: Ints
    before: complex
    after: complex
    status: str
    message: str
    result: Result

    def slot_rows(self) -> list[list[object]]:
        """The answer as a table with a row for each slot, headings first."""
        rotor = self.rotor
        rows: list[list[object]] = [["slot", "angle (degrees)", "serial", "moment", "locked"]]
        for slot, blade, angle in zip(rotor.slots, self.blades, rotor.degrees.tolist(), strict=True):
            locked = "yes" if slot in rotor.locks else ""
            rows.append([slot, angle, rotor.serials[blade], float(rotor.moments[blade]), locked])
        return rows


def balance(
    rotor: Rotor,
    *,
    time_limit: float,
    acceptable: float = 0.0,
    callback: Callable[[Progress], object] | None = None,
    recall: Recall = nothing_to_recall,
) -> Balance:
    """Seek the least unbalance, or stop at an ``acceptable`` one. A search that is recalled goes on."""
    _check(rotor, acceptable)
    blades = _locked(rotor)
    provable = len(blades) - len(rotor.locks) <= MOST_PROVED
    problem = _problem(rotor, blades, _held_positions(rotor, provable))

    def should_stop(progress: Progress) -> bool:
        if callback and callback(progress):
            return True
        return acceptable > 0 and progress.fun <= acceptable**2

    method = "auto" if provable else "tabu"
    result = solve(problem, method=method, time_limit=time_limit, resume=recall(problem), callback=should_stop)

    blades = blades[result.perm]
    after = rotor.resultant(rotor.moments[blades])
    # F is the square of the unbalance, so near zero its tolerance hides differences that are large in ratio.
    is_near_zero = result.fun < 1e3 * result.tolerance
    is_more_than_rounding = abs(after) > 1e-13 * np.abs(rotor.moments).sum()
    is_beyond_floats = is_near_zero and is_more_than_rounding
    good_enough = acceptable > 0 and abs(after) <= acceptable
    status, message = _outcome(
        result.status, is_beyond_floats=is_beyond_floats, provable=provable, good_enough=good_enough
    )
    return Balance(rotor, blades, rotor.resultant(rotor.moments), after, status, message, result)


def described(unbalance: complex) -> str:
    """Its size and its angle, such as "2.5 at 40°"."""
    degrees = round(math.degrees(cmath.phase(unbalance))) % 360
    return f"{number(abs(unbalance), 4)} at {degrees}°"


def example_csv() -> bytes:
    """A made-up list of 24 blades, whose masses differ by about 1%."""
    masses = np.random.default_rng(7).normal(412, 3, 24)
    lines = ["serial,mass (g),arm (mm)"]
    for index, mass in enumerate(masses):
        serial = 17 + 3 * index
        lines.append(f"{serial:04},{mass:.1f},185")
    return ("\n".join(lines) + "\n").encode()


def _check(rotor: Rotor, acceptable: float) -> None:
    check_size(len(rotor.moments), "The list of blades")
    hub_size, hub_degrees = rotor.hub
    are_in_range = 0 <= hub_size < _LARGEST_UNBALANCE and 0 <= acceptable < _LARGEST_UNBALANCE
    if not (are_in_range and math.isfinite(hub_degrees)):
        raise InputError("The hub's unbalance and the acceptable residual must be finite, and zero or more.")


def _held_positions(rotor: Rotor, provable: bool) -> list[int]:
    """The slots, counting from 0, whose blades the search leaves where they are."""
    if rotor.locks:
        return [rotor.slots.index(slot) for slot in rotor.locks]
    hub_size, _ = rotor.hub
    turning_changes_nothing = hub_size == 0 and rotor.is_even
    if turning_changes_nothing and provable:
        return [0]
    return []


def _locked(rotor: Rotor) -> Ints:
    """The blade in each slot, with the locked ones in theirs and the rest as listed."""
    blades = np.full(len(rotor.moments), _NOT_LOCKED)
    for slot, serial in rotor.locks.items():
        if slot not in rotor.slots:
            slots = f"the slots are {rotor.slots[0]} to {rotor.slots[-1]}"
            raise InputError(f"A lock names slot {slot}, which is not in the list: {slots}.")
        if serial not in rotor.serials:
            raise InputError(f"The lock on slot {slot} names {quoted(serial)}, which is not a serial in the list.")
        blade = rotor.serials.index(serial)
        if blade in blades:
            raise InputError(f"Blade {quoted(serial)} is locked to two slots.")
        blades[rotor.slots.index(slot)] = blade
    blades[blades == _NOT_LOCKED] = np.setdiff1d(np.arange(len(blades)), blades)
    return blades


def _problem(rotor: Rotor, blades: Ints, held: list[int]) -> Problem:
    """F is the squared unbalance. A fixed position keeps its own entry of γ, so equal moments do not trade locks."""
    mean = rotor.moments.mean()
    gamma = rotor.moments[blades] - mean
    rest = rotor.resultant(np.full(len(blades), mean))
    spokes = np.exp(1j * np.radians(rotor.degrees))
    N = np.outer(spokes.real, spokes.real) + np.outer(spokes.imag, spokes.imag)
    B = 2 * (spokes * rest.conjugate()).real
    return Problem(N, B, gamma, abs(rest) ** 2, fixed={at: gamma[at] for at in held})


def _outcome(status: Status, *, is_beyond_floats: bool, provable: bool, good_enough: bool) -> tuple[str, str]:
    """The status and the message of a `Balance`."""
    if status is Status.OPTIMAL and not is_beyond_floats:
        return status, "No arrangement has a smaller unbalance."
    if good_enough:
        return "acceptable", "It is within the acceptable residual. A smaller one may exist."
    if status is Status.OPTIMAL:
        return Status.PRECISION_LIMIT, "It is too close to zero for the search to tell better ones apart."
    if status is Status.STOPPED:
        return status, "The search was stopped."
    if provable:
        return status, "The time ran out before a proof."
    return status, f"Proofs end near {MOST_PROVED} blades."
