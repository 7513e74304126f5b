"""Check a permqp certificate in exact arithmetic, with Python 3.9 or later alone: python check.py proof.json
Exit code 0: proved. 1: not proved. 2: not a certificate. permqp's docs/certificates.md proves each rule."""

import hashlib
import json
import math
import re
import sys
import time
import zlib
from collections import Counter
from collections.abc import Callable, Iterable
from decimal import Decimal
from fractions import Fraction
from operator import mul
from typing import Any, NamedTuple

MOST_BYTES = 50_000_000  # before and after unpacking
MOST_ITEMS = 500_000  # commas and opening brackets
MOST_ORDER = 200  # numbers in gamma
MOST_SECONDS = 600.0
TOO_LARGE = 10**700  # for the data's common denominator, and for their numerators
NUMBER = re.compile(r"-?[0-9]{1,2000}(/[1-9][0-9]{0,1999}|(\.[0-9]{1,2000})?([eE][-+]?[0-3]?[0-9]{1,2})?)")
SPARE = 10**12  # an even factor for the data, so that whole numbers are fine enough for prices
FAULTS = (ValueError, OSError, zlib.error)


class Task(NamedTuple):  # x is one*X with a last entry `one`; then x'Hx is unit*F(X), and is to be least
    H: list[list[int]]
    one: int
    unit: int  # negative if F is maximised
    step: int  # x'Hx moves in whole multiples of it
    values: list[tuple[int, ...]]  # the distinct ones, rising; a value's index here is its kind
    kinds: list[int]  # of all of gamma, rising
    allowed: list[tuple[int, int]]  # pairs of a position and a kind


class Node(NamedTuple):  # the orderings that have the kinds `left` at the `free` positions, and elsewhere equal x
    x: dict[int, int]  # every entry by its index, in order, with 0 at the free positions
    free: list[int]
    left: list[int]  # rising, with all copies
    pairs: set[tuple[int, int]]  # any of them that is allowed and beats the claim has only these at its free positions


def require(holds: object, fault: str) -> None:
    if not holds:
        raise ValueError(fault)


def dot(first: Iterable[int], second: Iterable[int]) -> int:
    return sum(map(mul, first, second))  # as far as the shorter goes


def number(text: Any, name: str) -> Fraction:
    require(isinstance(text, str), f"{name} has something else where a number should be")
    require(NUMBER.fullmatch(text), f"{name} has {text[:40]!a:.60}, which is not a number within the limits")
    return Fraction(text)


def table(items: Any, name: str) -> list[tuple[Fraction, ...]]:
    require(isinstance(items, list), f"{name} is not a list")
    return [tuple(number(text, name) for text in (item if isinstance(item, list) else [item])) for item in items]


def without_repeats(items: list[tuple[str, Any]]) -> dict[str, Any]:
    require(len(dict(items)) == len(items), "a key is repeated")
    return dict(items)


def read(path: str) -> Any:
    with open(path, "rb") as file:
        data = file.read(MOST_BYTES + 1)
    if data.startswith(b"\x1f\x8b") and len(data) <= MOST_BYTES:
        gzip = zlib.decompressobj(wbits=31)
        data = gzip.decompress(data, MOST_BYTES + 1)
        require(len(data) > MOST_BYTES or (gzip.eof and not gzip.unused_data), "the gzip data end too soon or too late")
    require(len(data) <= MOST_BYTES, f"it has more than {MOST_BYTES:,} bytes")
    require(sum(map(data.count, b",[{")) <= MOST_ITEMS, f"it has more than {MOST_ITEMS:,} items")
    try:
        fields = json.loads(data, parse_int=str, parse_float=str, object_pairs_hook=without_repeats)
    except (json.JSONDecodeError, UnicodeError, RecursionError) as fault:
        raise ValueError(f"it is not JSON, or is cut short or nested too deeply ({fault})") from None
    require(isinstance(fields, dict) and fields.get("format") == "permqp-certificate", "it does not say that it is one")
    require(fields.get("version") in ("1", "1.0"), "its version is not 1, so it needs another checker")
    require(set(fields) == {"format", "version", "problem", "x", "fun", "proof"}, "a key is missing or unknown")
    require(isinstance(fields["problem"], dict) and isinstance(fields["proof"], list), "problem or proof is misshapen")
    return fields


def in_whole_numbers(rows: list[tuple[Fraction, ...]]) -> tuple[list[tuple[int, ...]], int]:
    denominator = 1
    for each in (entry.denominator for row in rows for entry in row):
        denominator = math.lcm(denominator, each)
        require(denominator < TOO_LARGE, "the data have too many digits")
    numerators = [tuple(SPARE * entry.numerator * denominator // entry.denominator for entry in row) for row in rows]
    require(all(max(map(abs, row)) < TOO_LARGE for row in numerators), "the data have too many digits")
    return numerators, SPARE * denominator


def bordered_matrix(problem: Any, order: int, tick: Callable[[], None]) -> tuple[list[tuple[int, ...]], int]:
    """Q and a denominator, such that F(X) = (X, 1)'Q(X, 1) / denominator."""
    matrix, vector = ("A", "b") if "A" in problem else ("N", "B")
    rows = table(problem[matrix], matrix)
    column = table(problem[vector], vector)
    require({len(row) for row in rows} == {order}, f"{matrix} must have rows, each of length {order}")
    require([len(row) for row in column] == [1] * len(rows), f"{vector} must have a number for each row of {matrix}")
    if matrix == "N":
        require(len(rows) == order, "N must be square")
        last_row = (*[Fraction(0)] * order, number(problem["c"], "c"))
        return in_whole_numbers([*(row + entry for row, entry in zip(rows, column)), last_row])
    numerators, denominator = in_whole_numbers([(*row, -b) for row, (b,) in zip(rows, column)])
    columns = list(zip(*numerators))
    gram = []
    for first in columns:
        tick()
        gram.append(tuple(dot(first, second) for second in columns))
    return gram, denominator**2


def allowed_pairs(problem: Any, n: int, values: list[tuple[Fraction, ...]]) -> list[tuple[int, int]]:
    pair_of: Any = {(i + 1, *value): (i, kind) for i in range(n) for kind, value in enumerate(values)}
    fixed = [pair_of.get(row) for row in table(problem.get("fixed", []), "fixed")]
    forbidden = {pair_of.get(row) for row in table(problem.get("forbidden", []), "forbidden")}
    require(None not in {*fixed, *forbidden}, "a constraint is not a position and a value of gamma")
    kind_at = dict(fixed)
    require(len(kind_at) == len(fixed), "a position is fixed twice")
    return [(i, kind) for i, kind in pair_of.values() if kind_at.get(i, kind) == kind and (i, kind) not in forbidden]


def task_of(problem: Any, tick: Callable[[], None]) -> Task:
    keys = set(problem) - {"maximize", "fixed", "forbidden", "labels"}
    require(keys in ({"N", "B", "c", "gamma"}, {"A", "b", "gamma"}), "a key of the problem is missing or unknown")
    require(isinstance(problem.get("maximize", False), bool), "maximize is neither true nor false")
    gamma = table(problem["gamma"], "gamma")
    order = sum(map(len, gamma))
    require(0 < order <= MOST_ORDER and len(set(map(len, gamma))) == 1, "gamma is empty, ragged or too long")
    Q, denominator = bordered_matrix(problem, order, tick)
    factor = -SPARE if problem.get("maximize") else SPARE
    H = [[factor * (Q[i][j] + Q[j][i]) for j in range(order + 1)] for i in range(order + 1)]
    distinct = sorted(set(gamma))
    values, one = in_whole_numbers(distinct)
    unit = 2 * factor * denominator * one**2
    g = [math.gcd(*(entry for value in values for entry in value))] * order + [one]  # g[i] divides x[i]
    terms = [(1 if i == j else 2) * H[i][j] * g[i] * g[j] for i in range(order) for j in range(i, order + 1)]
    step = math.gcd(*terms) or abs(unit)  # each term of x'Hx but the constant is a multiple of it
    kinds = sorted(map(distinct.index, gamma))
    return Task(H, one, unit, step, values, kinds, allowed_pairs(problem, len(gamma), distinct))


def value_at(task: Task, x: dict[int, int]) -> int:
    return sum(x[i] * dot(task.H[i], x.values()) for i in x if x[i])


def place(task: Task, node: Node, numbers: list[Fraction]) -> Node:
    require(tuple(numbers) in node.pairs, "that is not an open pair")  # type: ignore[comparison-overlap]
    position, kind = map(int, numbers)
    x = node.x | dict(enumerate(task.values[kind], position * len(task.values[kind])))
    left = node.left.copy()
    left.remove(kind)
    pairs = {(i, other) for i, other in node.pairs if i != position and (other != kind or kind in left)}
    node.pairs.remove((position, kind))  # the parent is not looked at again until the child is closed
    return Node(x, [i for i in node.free if i != position], left, pairs)


def divided(L: list[list[int]], row: list[int], tick: Callable[[], None]) -> list[int]:
    """The r with Lr = row, for a lower triangle L. Each entry is rounded down."""
    tick()
    r: list[int] = []
    for entry, known in zip(row, L):
        r.append((entry - dot(r, known)) // known[-1])
    return r


def strike_by_prices(task: Task, node: Node, numbers: list[Fraction], target: int, tick: Callable[[], None]) -> None:
    k = len(node.free)
    value = {kind: task.values[kind][0] for kind in node.left}
    require(k > 1 and len(numbers) == 2 * k - 1 + len(value), "the number of prices does not suit the node")
    d = {i: int(price * task.unit / task.one**2) for i, price in zip(node.free, numbers)}
    given = [int(entry * task.one) for entry in numbers[k : 2 * k - 1]]
    y = node.x | dict(zip(node.free, [*given, sum(value[kind] for kind in node.left) - sum(given)]))
    u = {kind: int(price * task.unit) for kind, price in zip(value, numbers[2 * k - 1 :])}

    *others, last = node.free  # M is H less d, on the plane; LL' is a little below it
    corner = task.H[last][last] - d[last]
    M = [[task.H[i][j] - task.H[i][last] - task.H[j][last] + corner - d[i] * (i == j) for j in others] for i in others]
    h = math.isqrt(max(abs(M[a][a]) for a in range(k - 1))) + 1
    L: list[list[int]] = []
    for a, row in enumerate(M):
        r = divided(L, row, tick)
        pivot = row[a] - dot(r, r) - k * h  # h is above every remainder, so this makes up for them all
        require(pivot > 0, "the prices do not leave a definite matrix")
        L.append([*r, math.isqrt(pivot)])

    G = {i: 2 * dot(task.H[i], y.values()) for i in node.free}  # the gradient at y
    costs: dict[int, dict[int, int]] = {i: {} for i in node.free}
    for i, kind in node.pairs:
        costs[i][kind] = (G[i] + d[i] * (value[kind] - y[i])) * (value[kind] - y[i]) - u[kind]
    base = value_at(task, y) + sum(u[kind] for kind in node.left) + sum(min(row.values()) for row in costs.values())
    room = target - task.step - base
    if room < 0:  # the loop would do the same, more slowly
        node.pairs.clear()
        return
    for i in node.free:
        axis = [h * h if i in (j, last) else 0 for j in others]  # the last position moves against all the others
        r = divided(L, axis, tick)
        w = dot(r, r) + k * h  # z'Mz is at least (h*h*z[i])**2 / w
        least = min(costs[i].values())
        for kind, cost in costs[i].items():
            if cost - least + (h * h * (value[kind] - y[i])) ** 2 // w > room:
                node.pairs.remove((i, kind))


def strike_by_symmetry(task: Task, node: Node, numbers: list[Fraction], sign: int) -> None:
    require(sorted(numbers) == list(map(Fraction, node.free)), "that is no rearrangement of the free positions")
    to = dict(zip(node.free, map(int, numbers)))
    values = [task.values[kind][0] for kind in node.left]
    middle = (values[0] + values[-1]) // 2
    require([middle + sign * (v - middle) for v in values] == values[::sign], "the values have no mirror image")
    require(all(task.H[to[i]][to[j]] == task.H[i][j] for i in to for j in to), "that changes the quadratic part")
    y = (node.x | dict.fromkeys(node.free, middle)).values()
    require(len({sign * dot(task.H[to[i]], y) - dot(task.H[i], y) for i in to}) == 1, "that changes the linear part")
    image = {(i, kind): (to[i], other) for i in to for kind, other in zip(node.left, node.left[::sign])}
    allowed = set(task.allowed)
    require(all((pair in allowed) == (image[pair] in allowed) for pair in image), "that changes the constraints")
    node.pairs.difference_update([pair for pair in node.pairs if image[pair] not in node.pairs])


def is_closed(node: Node) -> bool:
    positions = {i for i, _ in node.pairs}
    places = Counter(kind for _, kind in node.pairs)
    return not node.free or len(positions) < len(node.free) or bool(Counter(node.left) - places)


def take_step(task: Task, stack: list[Node], step: Any, target: int, tick: Callable[[], None]) -> None:
    require(stack, "the proof was complete before it")
    require(isinstance(step, str), "it is not text")
    rule, *words = step.split(" ", 3 * MOST_ORDER)
    require(rule in ("place", "prices", "permute", "mirror"), "there is no such rule")
    numbers = [number(word, "it") for word in words]
    require(rule == "place" or len(task.values[0]) == 1, "vectors have no rule but place")
    if rule == "place":
        stack.append(place(task, stack[-1], numbers))
        require(stack[-1].free or value_at(task, stack[-1].x) >= target, "it reaches an ordering that is better than x")
    elif rule == "prices":
        strike_by_prices(task, stack[-1], numbers, target, tick)
    else:
        strike_by_symmetry(task, stack[-1], numbers, sign=1 if rule == "permute" else -1)
    while stack and is_closed(stack[-1]):
        stack.pop()


def check(task: Task, fields: Any, tick: Callable[[], None]) -> None:
    kind_of = {tuple(Fraction(entry, task.one) for entry in value): kind for kind, value in enumerate(task.values)}
    kinds = [kind_of.get(value, -1) for value in table(fields["x"], "x")]
    require(sorted(kinds) == task.kinds, "x is not an ordering of gamma")
    require(set(enumerate(kinds)) <= set(task.allowed), "x breaks a constraint")
    target = value_at(task, dict(enumerate([entry for kind in kinds for entry in task.values[kind]] + [task.one])))
    require(number(fields["fun"], "fun") * task.unit == target, "fun is not F(x)")
    nothing_placed = dict(enumerate([0] * (len(task.H) - 1) + [task.one]))
    stack = [Node(nothing_placed, list(range(len(kinds))), task.kinds, set(task.allowed))]
    for count, step in enumerate(fields["proof"], 1):
        tick()
        try:
            take_step(task, stack, step, target, tick)
        except ValueError as fault:
            raise ValueError(f"at step {count:,}, {fault}") from None
    require(not stack, "the proof ends before every ordering is ruled out")


def statement(task: Task, fields: Any) -> str:
    fun = number(fields["fun"], "fun")
    about = f" (about {Decimal(fun.numerator) / fun.denominator:.12g})" if fun.denominator > 1 else ""
    better = "smaller" if task.unit > 0 else "larger"
    barred = len(task.kinds) * len(task.values) - len(task.allowed)
    digest = hashlib.sha256(json.dumps(task).encode()).hexdigest()
    form = "F = |AX - b|^2" if "A" in fields["problem"] else "F = X'NX + X'B + c"
    problem = f"Problem: {form}, n = {len(task.kinds)}, pairs barred by constraints: {barred}\nIts digest: {digest}"
    x = str(fields["x"]).replace("'", "")
    return f"Certified: no allowed ordering has a {better} F.\n{problem}\nX = {x}\nF = {fun}{about}"


def main(paths: list[str]) -> int:
    deadline = time.monotonic() + MOST_SECONDS
    tick = lambda: require(time.monotonic() < deadline, "the time ran out")
    task = None
    try:
        require(len(paths) == 1 and paths[0] != "--help", "name one file only, as in: python check.py proof.json")
        fields = read(paths[0])
        task = task_of(fields["problem"], tick)
        check(task, fields, tick)
    except FAULTS as fault:
        print("Not proved:" if task else "Not a certificate:", f"{fault}.", file=sys.stderr)
        return 1 if task else 2
    print(statement(task, fields))
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
