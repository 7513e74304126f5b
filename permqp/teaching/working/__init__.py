"""The paper's method as a student would write it: for a small problem, line by line, in exact fractions.

exact/ finds the quantities, lines/ puts them into words, and views/ writes those lines out.
"""

from permqp.teaching.working.explanation import Working, explain

__all__ = ["Working", "explain"]
