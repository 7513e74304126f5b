"""What is asked: the data, checked once; the constraints; and the value of F."""

from permqp.problem.definition import (
    Assignment,
    Problem,
    by_position,
    data_of,
    formula_of,
    has_unit_vectors,
    problem_html,
    terms_of,
    values_at,
)
from permqp.problem.entries import MAX_SIZE, check_size, check_values, real_array

__all__ = [
    "MAX_SIZE",
    "Assignment",
    "Problem",
    "by_position",
    "check_size",
    "check_values",
    "data_of",
    "formula_of",
    "has_unit_vectors",
    "problem_html",
    "real_array",
    "terms_of",
    "values_at",
]
