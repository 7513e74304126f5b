"""Ways to build problems: generators, examples and applications."""

from permqp.models.generate import generate
from permqp.models.pulses import pulse_problem

__all__ = ["generate", "pulse_problem"]
