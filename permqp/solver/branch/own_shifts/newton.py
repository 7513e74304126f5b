"""Newton's method for the prices, on a smooth and concave surrogate for the bound. Nothing here needs to be exact.

    the quadratic's minimum + μ·log det S + Σⱼ uⱼ − τ Σᵢ log Σⱼ exp(−(Cᵢⱼ − uⱼ)/τ)

The logarithm of the determinant keeps S definite, and the soft minimum of each row of costs stands for the assignment.
"""

import math

from permqp.solver.branch import parameters
from permqp.solver.branch.own_shifts.algebra import add_products, factorise, substitute_back
from permqp.solver.branch.own_shifts.bound import write_costs
from permqp.solver.branch.own_shifts.node import LOG_DET, MINIMUM, PREDICTED_GAIN, PricedNode
from permqp.solver.branch.own_shifts.quadratic import block_row, minimise
from permqp.solver.branch.sizes import features_of, length_of
from permqp.solver.compiled.jit import helper
from permqp.solver.compiled.lanes import entry, if_below, least, lesser, load, splat, store, total
from permqp.solver.compiled.padding import LANES

# Rows of ``PricedNode.rows``: the step, and each value's weights, added up.
_STEP, _DEMAND = range(2)
_SHORTEST_STEP = 1e-4


@helper
def improve_prices(node: PricedNode, k: int, smoothing: float, largest_in_R: float) -> tuple[bool, int]:
    """A Newton step, shortened until it gains. Returns whether S is still definite, and the lengths tried."""
    mu = parameters.BARRIER * smoothing / length_of(node)
    tau = parameters.SOFTNESS * smoothing
    before = _surrogate(node, k, mu, tau)
    predicted_gain = _find_step(node, k, mu, tau)
    node.scalars[PREDICTED_GAIN] = predicted_gain
    length = 0.0
    if predicted_gain > 0:
        length = min(1.0, math.sqrt(parameters.TRUST * k * smoothing / predicted_gain))
    trials = 1
    while True:
        _go_along_step(node, k, length)
        is_definite = minimise(node, k, largest_in_R)
        if not length > 0:  # nothing gained, so the prices are back where they were
            node.scalars[PREDICTED_GAIN] = 0.0
            return is_definite, trials
        if is_definite and _surrogate(node, k, mu, tau) > before:
            return True, trials
        length = parameters.BACKTRACK * length if length > _SHORTEST_STEP else 0.0
        trials += 1


@helper
def _surrogate(node: PricedNode, k: int, mu: float, tau: float) -> float:
    """Its value. Leaves each position's weights on the values, which add up to 1."""
    write_costs(node, k)
    value = node.scalars[MINIMUM] + mu * node.scalars[LOG_DET]
    for a in range(k):
        cheapest = splat(math.inf)
        for b in range(0, k, LANES):
            cheapest = lesser(load(node.costs, a, b), cheapest)
        lowest = least(cheapest)
        summed = splat(0.0)
        for b in range(0, k, LANES):
            # exp(−64x) is the 64th power of exp(−x), for which a few terms of the series are enough. From 0.4, it is 0.
            x = (load(node.costs, a, b) - lowest) * (1 / (64 * tau))
            series = 1.0 - x * (1.0 - x * (0.5 - x * (1 / 6 - x * (1 / 24))))
            weight = if_below(x, 0.4, series, 0.0)
            for _ in range(6):
                weight *= weight
            store(node.weights, a, b, weight)
            summed += weight
        mass = total(summed)
        for b in range(0, k, LANES):
            store(node.weights, a, b, load(node.weights, a, b) * (1 / mass))
        value += lowest - tau * math.log(mass) + node.prices[features_of(node), a]
    return float(value)


@helper
def _find_step(node: PricedNode, k: int, mu: float, tau: float) -> float:
    """From the present prices. Returns the rise that its slope predicts, or 0 if there is no step."""
    price_rows = features_of(node) + 1
    unknowns = price_rows * k
    H = node.system
    _write_quadratic_part(node, k, mu)
    _add_assignment_part(node, k, mu, tau)
    if not factorise(H, unknowns, unknowns + 1):
        return 0.0
    substitute_back(H, unknowns, node.rows, _STEP)
    predicted_gain = 0.0
    for i in range(unknowns):
        predicted_gain += entry(H, i, unknowns) ** 2
    for t in range(price_rows):
        for a in range(0, k, LANES):
            store(node.prices_before, t, a, load(node.prices, t, a))
    return predicted_gain


@helper
def _go_along_step(node: PricedNode, k: int, length: float) -> None:
    for t in range(features_of(node) + 1):
        for a in range(k):
            change = length * node.rows[_STEP, t * k + a] if length > 0 else 0.0  # a failed step may hold NaN
            node.prices[t, a] = node.prices_before[t, a] + change


@helper
def _write_quadratic_part(node: PricedNode, k: int, mu: float) -> None:
    """Minus the Hessian of the first two terms. Blocks are written left to right, each over the last one's padding."""
    features = features_of(node)
    y = node.y
    W = node.W
    for t in range(features):
        s = node.components[t, 0]
        r = node.components[t, 1]
        for other in range(t, features):
            p = node.components[other, 0]
            q = node.components[other, 1]
            top_sp = block_row(node, s, p)
            top_sq = block_row(node, s, q)
            top_rp = block_row(node, r, p)
            top_rq = block_row(node, r, q)
            for a in range(k):
                y_s = entry(y, s, a) / 2
                y_r = entry(y, r, a) / 2
                for b in range(0, k, LANES):
                    W_sp = load(W, top_sp + a, b)
                    W_sq = load(W, top_sq + a, b)
                    W_rp = load(W, top_rp + a, b)
                    W_rq = load(W, top_rq + a, b)
                    of_minimum = (y_r * W_sp + y_s * W_rp) * load(y, q, b) + (y_r * W_sq + y_s * W_rq) * load(y, p, b)
                    of_barrier = mu / 2 * (W_sp * W_rq + W_sq * W_rp)
                    store(node.system, t * k + a, other * k + b, of_minimum + of_barrier)


@helper
def _add_assignment_part(node: PricedNode, k: int, mu: float, tau: float) -> None:
    """Add each position's covariance of the features under its weights, and put the gradient in the last column."""
    features = features_of(node)
    first_u = features * k
    unknowns = first_u + k
    H = node.system
    weights = node.weights
    for t in range(features):  # the rows of the positions' prices
        s = node.components[t, 0]
        r = node.components[t, 1]
        top = block_row(node, s, r)
        for a in range(k):
            row = t * k + a
            summed = splat(0.0)
            for b in range(0, k, LANES):
                summed += load(weights, a, b) * load(node.features, t, b)
            mean = total(summed)
            for b in range(0, k, LANES):
                store(H, row, first_u + b, load(weights, a, b) * (mean - load(node.features, t, b)) * (1 / tau))
            for other in range(t, features):
                summed = splat(0.0)
                for b in range(0, k, LANES):
                    summed += load(H, row, first_u + b) * load(node.features, other, b)
                H[row, other * k + a] -= total(summed)
            H[row, row] *= 1 + 1e-9  # some changes of the prices change nothing, and would make H singular
            H[row, unknowns] = mean - node.y[s, a] * node.y[r, a] - mu * node.W[top + a, a]

    for b in range(0, k, LANES):  # the rows of the values' own prices
        summed = splat(0.0)
        for a in range(k):
            summed += load(weights, a, b)
            store(H, first_u + a, first_u + b, 0.0)
        store(node.rows, _DEMAND, b, summed)
    for b in range(0, k, 4):
        add_products(H, first_u + b, first_u + b, unknowns, -1 / tau, weights, k, b, b)
    for b in range(k):
        demand = node.rows[_DEMAND, b]
        missing = 1 - demand
        # A value that nobody wants has almost no curvature, and would get a step without end.
        H[first_u + b, first_u + b] += (demand + 0.15 * abs(missing) + 1e-3) / tau
        H[first_u + b, unknowns] = missing
