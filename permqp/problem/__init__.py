"""What is asked: the data, checked once; the constraints; and the value of F."""

from permqp.problem.definition import (
    Assignment,
    Problem,
    allowed_pairs,
    by_position,
    check_is_problem,
    data_of,
    first_allowed,
    formula_of,
    has_unit_vectors,
    problem_html,
    terms_of,
    values_at,
    width_of,
)
from permqp.problem.entries import MAX_SIZE, check_size, check_values, real_array

__all__ = [
    "MAX_SIZE",
    "Assignment",
    "Problem",
    "allowed_pairs",
    "by_position",
    "check_is_problem",
    "check_size",
    "check_values",
    "data_of",
    "first_allowed",
    "formula_of",
    "has_unit_vectors",
    "problem_html",
    "real_array",
    "terms_of",
    "values_at",
    "width_of",
]
