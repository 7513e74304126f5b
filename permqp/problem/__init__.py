"""What is asked and what is answered: `Problem`, `Result`, the errors, and how their numbers are held and written."""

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
from permqp.problem.pickles import find_moved_classes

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

find_moved_classes()
