"""A forger cannot get a false claim past the checker; and can, as soon as any one of its rules is weakened."""

import types
from fractions import Fraction
from functools import cache
from pathlib import Path

import pytest

from permqp.certificate import check
from tests.certificate import truth
from tests.certificate.forger import forgery
from tests.support import SEEDS

MOST_SEEDS = 4000  # each weakening is found within so many
# Without spare digits the rules must hold just the same, and their rounding matters.
COARSE = ("SPARE = 10**12", "SPARE = 2")

WEAKENINGS = {
    "x is an ordering": ("require(sorted(kinds) ==", "require(True or sorted(kinds) =="),
    "x is allowed": ("require(set(enumerate(", "require(True or set(enumerate("),
    "fun is F(x)": ("require(number(fields", "require(True or number(fields"),
    "the root is closed": ("require(not stack,", "require(True,"),
    "both triangles of N count": ("(Q[i][j] + Q[j][i])", "(2 * Q[min(i, j)][max(i, j)])"),
    "a maximum is negated": ("-SPARE if", "SPARE if"),
    "b is subtracted": ("(*row, -b)", "(*row, b)"),
    "a fixed value is kept": ("if kind_at.get(i, kind) == kind and", "if"),
    "a forbidden value is barred": (" and (i, kind) not in forbidden", ""),
    "a leaf is no better": ("stack[-1].x) >= target", "stack[-1].x) >= target - task.step"),
    "a child keeps the other copies": ("(other != kind or kind in left)", "other != kind"),
    "a position must have no pair": ("len(positions) < len(node.free)", "len(node.pairs) <= len(node.free)"),
    "a value must have too few": ("Counter(node.left) - places", "Counter(node.left + node.left[:1]) - places"),
    "vectors are only placed": ('require(rule == "place" or', "require(True or"),
    "the step counts the diagonal once": ("(1 if i == j else 2)", "2"),
    "the step counts the others twice": ("(1 if i == j else 2)", "(1 if i == j else 4)"),
    "the step counts B": ("range(i, order + 1)]", "range(i, order)]"),
    "the step divides every value": ("math.gcd(*(entry for value", "max(*(abs(entry) for value"),
    "one step is allowed for": ("target - task.step - base", "target - 2 * task.step - base"),
    "a node's bound must pass": ("if room < 0:", "if room <= 0:"),
    "a pair's bound must pass": ("// w > room:", "// w >= room:"),
    "y is on the plane": ("for kind in node.left) - sum(given)", "for kind in node.left) - sum(given) + task.one"),
    "G is the gradient": ("{i: 2 * dot(task.H[i]", "{i: dot(task.H[i]"),
    "each copy has its u": ("sum(u[kind] for kind in node.left)", "sum(u.values())"),
    "costs pay for d": ("(G[i] + d[i] * (value[kind] - y[i]))", "G[i]"),
    "a row gives its least": ("sum(min(row.values())", "sum(max(row.values())"),
    "the least is counted once": ("if cost - least +", "if cost - min(least, 0) +"),
    "M lacks d": (" - d[i] * (i == j)", ""),
    "M lacks the last d": ("task.H[last][last] - d[last]", "task.H[last][last]"),
    "M is on the plane": (" - task.H[i][last] - task.H[j][last]", ""),
    "M is definite": ('require(pivot > 0, "the prices do not leave a definite matrix")', "pivot = max(pivot, 1)"),
    "the last position moves with all": ("if i in (j, last)", "if j == (others[0] if i == last else i)"),
    "w is not too small": ("w = dot(r, r) + k * h", "w = dot(r, r) * 9 // 10 + k * h"),
    "the images are a permutation": ("require(sorted(numbers) ==", "require(True or sorted(numbers) =="),
    "the values are mirrored": ("require([middle + sign", "require(True or [middle + sign"),
    "the quadratic part is kept": ("require(all(task.H[to[i]]", "require(True or all(task.H[to[i]]"),
    "the linear part is kept": ("require(len({sign * dot", "require(True or len({sign * dot"),
    "the mirror turns the slope": ("{sign * dot(task.H[to[i]]", "{dot(task.H[to[i]]"),
    "the constraints are kept": ("require(all((pair in allowed)", "require(True or all((pair in allowed)"),
}


def changed_checker(*changes):
    source = Path(check.__file__).read_text()
    for old, new in changes:
        assert source.count(old) == 1, old
        source = source.replace(old, new)
    module = types.ModuleType("changed_checker")
    exec(source, vars(module))
    module.number = cache(module.number)  # the forger's few numbers come again and again
    return module


@pytest.mark.seeded
@pytest.mark.parametrize("changes", [[], [COARSE]], ids=["as it is", "coarse"])
def test_the_forger_fails(changes):
    checker = changed_checker(*changes)
    for seed in range(SEEDS * MOST_SEEDS // 600):
        assert forgery(checker, seed) is None, seed


@pytest.mark.long
@pytest.mark.parametrize("rule", WEAKENINGS)
def test_the_forger_succeeds_without_the_rule(rule):
    checker = changed_checker(WEAKENINGS[rule])
    assert any(forgery(checker, seed, faults=(Exception,)) for seed in range(MOST_SEEDS))


def test_a_matrix_that_is_indefinite_by_less_than_the_rounding_is_refused():
    """M = [[a, b], [b, c]] has a negative determinant, but pivots that are rounded down come out positive.

    Far along its falling direction, y lifts the bound above anything.
    """
    root = 10**6
    a, b, c = root**2, 2 * root - 1, 2
    d = [Fraction(entry, 2 * check.SPARE**2) for entry in (b - a, b - c, -b)]
    y = [-b * 10**30, a * 10**30]
    problem = {"N": [["0"] * 3] * 3, "B": ["1", "2", "3"], "c": "0", "gamma": ["1", "2", "3"]}
    step = " ".join(map(str, ["prices", *d, *y, 0, 0, 0]))
    certificate = {"problem": problem, "x": ["1", "2", "3"], "fun": "14", "proof": [step]}
    task = check.task_of(problem, lambda: None)
    assert not truth.is_true(certificate)
    changed_checker(("dot(r, r) - k * h", "dot(r, r)")).check(task, certificate, lambda: None)
    with pytest.raises(ValueError, match="definite"):
        check.check(task, certificate, lambda: None)
