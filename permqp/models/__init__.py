"""Ways to build problems: generators, examples and applications."""

from permqp.models.generate import generate
from permqp.models.pulses import pulse_problem
from permqp.problem.forms import assignment, least_squares

__all__ = ["assignment", "generate", "least_squares", "pulse_problem"]
