"""Ways to build problems: generators, examples and applications."""

from permqp.models.generate import generate

__all__ = ["generate"]
