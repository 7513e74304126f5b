"""Seeded attempts to prove a false claim. The forger knows the optimum, and asks a checker what it will take."""

import random
from fractions import Fraction

from permqp.certificate.prover.search import root_of
from tests.certificate import truth

_STEPS = 60


def _problem(rng):
    """Small whole numbers, so that bounds are often met exactly; and often one change away from a symmetry."""
    n = rng.choice([2, 3, 3, 3, 4, 4])
    m = rng.choice([1] * 9 + [2])
    size = n * m
    gamma = rng.choice([range(n), [rng.randint(0, 1) for _ in range(n)], [rng.randint(-2, 3) for _ in range(n)]])
    gamma = [str(v) if m == 1 else [str(v), str(rng.randint(0, 2))] for v in gamma]
    largest = rng.choice([1, 1, 3, 9])
    N = [[rng.randint(-largest, largest) for _ in range(size)] for _ in range(size)]
    B = [rng.choice([0, 1, 3]) * rng.randint(-largest, largest) for _ in range(size)]
    shape = rng.choice(["any", "any", "diagonal", "plain", "no slope", "fit"])
    if shape in ("diagonal", "plain"):
        N = [[abs(N[i][i]) * (i == j) * (shape == "diagonal") for j in range(size)] for i in range(size)]
    if shape == "no slope":
        B = [0] * size
    matrix = [list(map(str, row)) for row in N]
    if shape == "fit":
        problem = {"A": matrix, "b": list(map(str, B))}
    else:
        problem = {"N": matrix, "B": list(map(str, B)), "c": str(rng.randint(0, 1))}
    problem |= {"gamma": gamma, "maximize": rng.random() < 0.2}
    for name in ("fixed", "forbidden"):
        if rng.random() < 0.2:
            value = rng.choice(gamma)
            problem[name] = [[str(rng.randint(1, n)), *([value] if m == 1 else value)]]
    return problem


def _ordering_to_claim(rng, problem):
    """Mostly the runner-up; sometimes the optimum, or what is not allowed. None if every ordering is optimal."""
    allowed = truth.allowed_orderings(problem)
    if not allowed:
        return None
    gamma = truth.as_rows(problem["gamma"])
    lie = rng.random()
    if lie < 0.04:
        return rng.choices(gamma, k=len(gamma))
    if lie < 0.12:
        return rng.sample(gamma, len(gamma))
    values = truth.values_at(problem, allowed)
    levels = sorted(set(values), reverse=problem["maximize"])
    if len(levels) == 1:
        return None
    return allowed[values.index(levels[1] if lie < 0.7 else rng.choice(levels))]


def _prices(rng, task, node):
    k = len(node.free)
    left = [Fraction(task.values[kind][0], task.one) for kind in node.left]
    sign = 1 if task.unit > 0 else -1
    scale = rng.choice([0, 0, Fraction(1, 4), 1, 3, 10])
    d = [sign * scale * rng.randint(-3, 1) for _ in range(k)]
    y = rng.sample(left, k - 1)
    if rng.random() < 0.6:
        y = [entry + Fraction(rng.randint(-6, 6), 4) for entry in y]
    u = [rng.choice([0, 0, 1, 5]) * rng.randint(-3, 3) for _ in set(node.left)]
    return " ".join(map(str, ["prices", *d, *y, *u]))


def _symmetry(rng, task, node):
    k = len(node.free)
    images = rng.choice([node.free, rng.sample(node.free, k), rng.choices(range(len(task.kinds)), k=k)])
    return " ".join(map(str, [rng.choice(["permute", "mirror"]), *images]))


def _placing(rng, node, wanted):
    """Of a pair that the optimum does not use, if there is one. That leaves its own to the other rules."""
    pairs = sorted(node.pairs - wanted) or sorted(node.pairs)
    return "place {} {}".format(*rng.choice(pairs))


def forgery(checker, seed, faults=(ValueError,)):
    """A certificate that the checker has accepted and that is false; None if this seed gives none."""
    rng = random.Random(seed)
    problem = _problem(rng)
    x = _ordering_to_claim(rng, problem)
    if x is None:
        return None
    task = checker.task_of(problem, lambda: None)
    entries = [int(entry * task.one) for value in x for entry in value]
    target = checker.value_at(task, dict(enumerate([*entries, task.one])))
    fun = Fraction(target, task.unit) + (rng.random() < 0.05)
    proof = _proof(checker, rng, problem, task, target, faults)
    texts = [list(map(str, value)) for value in x]
    certificate = {"problem": problem, "x": texts, "fun": str(fun), "proof": proof}
    try:
        checker.check(task, certificate, lambda: None)
    except faults:
        return None
    return None if truth.is_true(certificate) else certificate


def _proof(checker, rng, problem, task, target, faults):
    """The steps that the checker took, whether or not they closed the root."""
    allowed = truth.allowed_orderings(problem)
    best = allowed[truth.values_at(problem, allowed).index(truth.optimum(problem))]
    wanted = set(enumerate(map(sorted(set(best)).index, best)))
    stack = [root_of(task)]
    proof = []
    for _ in range(_STEPS):
        if not stack or not stack[-1].pairs:
            break
        node = stack[-1]
        choice = rng.random()
        if choice < 0.4 or not wanted.issuperset(_placed(task, node)):
            step = _placing(rng, node, wanted)
        elif choice < 0.8:
            step = _prices(rng, task, node)
        else:
            step = _symmetry(rng, task, node)
        trial = [each._replace(pairs=set(each.pairs)) for each in stack]
        try:
            checker.take_step(task, trial, step, target, lambda: None)
        except faults:
            continue
        stack = trial
        proof.append(step)
    return proof


def _placed(task, node):
    m = len(task.values[0])
    for i in set(range(len(task.kinds))) - set(node.free):
        yield i, task.values.index(tuple(node.x[i * m + s] for s in range(m)))
