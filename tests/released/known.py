"""The frozen samples, and problems whose answers are known."""

import itertools
import json
import subprocess
import sys
from pathlib import Path

import numpy as np

import permqp

SAMPLES = Path(__file__).parent / "samples"

# F(7, 5) = 249 and F(5, 7) = 269.
PAIR = permqp.Problem(N=[[2, 1], [1, 3]], B=[1, -1], gamma=[5, 7], c=4)
PAIR_TEXT = "N = [2 1; 1 3]; B = [1 -1]; gamma = [5 7]; c = 4"
# F is the number whose digits are X, read backwards: F(1, 2, 3) = 321.
DIGITS = permqp.Problem(np.zeros((3, 3)), [1, 10, 100], [1, 2, 3])
DIGITS_TEXT = "N = [0 0 0; 0 0 0; 0 0 0]; B = [1 10 100]; gamma = [1 2 3]"

# What the samples hold.
VECTORS = permqp.Problem(
    np.diag([1, 2, 3, 4, 5, 6]),
    [1, 0, 0, -1, 0.5, 0],
    [[1, 0], [0, 2], [3, 1]],
    4,
    labels=["=a", "β", "c, d"],
    maximize=True,
    fixed={2: [0, 2]},
    forbidden={1: [[3, 1]]},
)
FIT = permqp.models.least_squares(
    [[2, 1, 0], [1, 3, 1], [0, 1, 2], [1, 0, 1]],
    [7, 8, 5, 6],
    [1, 2, 3],
    labels=["left", "middle", "right"],
    maximize=True,
    fixed={0: 2},
    forbidden={1: [3]},
)
LABELLED = permqp.Problem(
    [[2, 1, 0], [0, 3, 0], [0, 0, 0.1]], [1, -1, 1e-7], [5, 7, 7], -4, labels=["north", "β", "007"]
)
CONSTRAINED = permqp.Problem(
    np.diag([0, 0, 1]), [1, 10, 100], [1, 2, 3], 4, labels="abc", maximize=True, fixed={0: 2}, forbidden={2: [2, 3]}
)
ASSIGNMENT = permqp.models.assignment([[0, 1], [0, 0]], [[0, 5], [3, 0]], [[0, 1], [0, 0]])


def sample(name):
    return (SAMPLES / name).read_text("utf-8")


def least(problem):
    return min(problem.value(x) for x in itertools.permutations(problem.gamma.tolist()))


def command(*arguments, stdin="", code=0):
    program = [sys.executable, "-m", "permqp", *map(str, arguments)]
    done = subprocess.run(program, input=stdin, capture_output=True, encoding="utf-8")
    assert done.returncode == code, done.stderr
    return done.stdout


def printed_json(name, *flags, stdin):
    return json.loads(command(name, "-", "--json", *flags, stdin=stdin))
