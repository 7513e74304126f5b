import numpy as np
import pytest

from permqp import InputError, solve
from permqp.models import pulse_problem

OSCILLATOR = np.array([[0, 1], [-4, -0.3]])
BASE = {"A": OSCILLATOR, "B": [0, 1], "pulses": [3, -1, 2, 5], "x0": [1, 0], "step": 0.7, "width": 0.3}
CASES = {
    "plain": {},
    "overlapping": {"width": 1.6, "shape": lambda t: 1 + t},
    "as wide as the slot": {"width": 0.7},
    "very short": {"width": 1e-10, "pulses": [3e10, -1e10, 2e10, 5e10], "shape": lambda t: np.sin(np.pi * t / 1e-10)},
    "everything varies": {
        "A": lambda t: OSCILLATOR + np.sin(2 * t) * np.tri(2),
        "B": lambda t: [[1, t], [np.cos(t), 0.5]],
        "pulses": [[1, 2], [-3, 0], [2, 2], [0, -1]],
        "forcing": lambda t: [0.3, np.cos(3 * t)],
        "shape": lambda t: np.sin(t / 0.3),
        "weight": [[2, 0.5], [0.5, 1]],
        "width": 0.9,
    },
}


def simulate(A, B, pulses, x0, step, width, shape=lambda t: 1, forcing=(0, 0), weight=((1, 0), (0, 1))):
    """J by classical Runge–Kutta on the state itself, with no superposition."""

    def at(thing, t):
        return np.array(thing(t) if callable(thing) else thing, dtype=float)

    def slope(slot, local, x, active):
        t = slot * step + local
        u = sum(
            (np.atleast_1d(pulses[j]) * shape(local + (slot - j) * step) for j in active), np.zeros(np.size(pulses[0]))
        )
        return at(A, t) @ x + at(B, t).reshape(2, -1) @ u + at(forcing, t)

    x, total = np.array(x0, dtype=float), 0.0
    for slot in range(len(pulses)):
        total += x @ np.array(weight) @ x
        for begin, end in ((0, width % step), (width % step, step)):
            active = [j for j in range(slot + 1) if (slot - j) * step + (begin + end) / 2 < width]
            h = (end - begin) / 200
            for local in begin + h * np.arange(200):
                k1 = slope(slot, local, x, active)
                k2 = slope(slot, local + h / 2, x + h / 2 * k1, active)
                k3 = slope(slot, local + h / 2, x + h / 2 * k2, active)
                x = x + h / 6 * (k1 + 2 * k2 + 2 * k3 + slope(slot, local + h, x + h * k3, active))
    return total


@pytest.mark.parametrize("name", CASES)
def test_the_value_is_j_from_an_independent_simulation(name):
    arguments = BASE | CASES[name]
    problem = pulse_problem(**arguments)
    for order in ([0, 1, 2, 3], [2, 3, 1, 0]):
        ordered = np.array(arguments["pulses"])[order]
        assert problem.value(ordered) == pytest.approx(simulate(**arguments | {"pulses": ordered}), rel=1e-7)


def test_a_stiff_system_against_its_closed_form():
    """With ẋ = −ax + au and pulses as wide as the slots, each sample equals the pulse before it."""
    problem = pulse_problem([[-1e6]], [1e6], [2, 3, 7], x0=[1], step=1, width=1)
    assert problem.value([2, 3, 7]) == pytest.approx(1 + 4 + 9, rel=1e-7)
    assert solve(problem).x[-1] == 7


def test_the_last_slot_moves_nothing():
    problem = pulse_problem(**BASE)
    assert not problem.N[-1].any()
    assert problem.B[-1] == 0


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"A": [[400, 0], [0, 1]]}, "overflows by t = .* unstable"),
        ({"A": [[1e9, 0], [0, 1]]}, "overflows"),
        ({"B": [[0, 1, 2]]}, r"B has shape \(1, 3\), but .* need 2×1"),
        ({"A": lambda t: OSCILLATOR * (1 if t < 1 else np.nan)}, "At t = 1.*A, row 1, column 1: NaN"),
        ({"width": 0}, "width must be"),
        ({"pulses": []}, "pulses must be"),
    ],
)
def test_bad_systems_get_a_clear_message(change, message):
    with pytest.raises(InputError, match=message):
        pulse_problem(**BASE | change)
