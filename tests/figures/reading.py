"""Reading a film as the player does."""

import numpy as np

from permqp import solve
from permqp.figures.film import film_of
from permqp.models.examples import EXAMPLES


def example_film(name, **options):
    example = EXAMPLES[name]
    result = solve(example.problem, start=example.start or None, steps=12, **options)
    return example.problem, result, film_of(example.problem, result)


def named(figure, name, frame=None):
    trace = next(trace for trace in figure["data"] if trace.get("name") == name)
    return trace if frame is None else trace["meta"]["poses"][frame]


def spots(trace):
    return np.column_stack([trace[axis] for axis in "xyz" if axis in trace]).astype(float)


def points_of(scene, trace):
    """The points X that a trace on the hexagon passes through."""
    flat = spots(trace)[:, :2]
    return scene["plane"]["centre"] + flat[~np.isnan(flat[:, 0])] @ np.array(scene["plane"]["axes"])
