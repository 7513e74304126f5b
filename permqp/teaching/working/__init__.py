"""The paper's method as a student would write it: for a small problem, line by line, in exact fractions.

solution has paper/ find the quantities, lines puts them into words, and plain, html and latex write those out.
"""

from permqp.teaching.working.explanation import Working, explain

__all__ = ["Working", "explain"]
