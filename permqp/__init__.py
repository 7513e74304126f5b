"""Minimise F(X) = XᵀNX + XᵀB + c over all orderings of the numbers γ."""

from permqp import models
from permqp.errors import InputError
from permqp.formats.reading import load
from permqp.problem import Problem
from permqp.result import Alternative, Progress, Result, Status, TreeTop
from permqp.solver import solve

__all__ = ["Alternative", "InputError", "Problem", "Progress", "Result", "Status", "TreeTop", "load", "models", "solve"]
