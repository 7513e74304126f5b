"""The bound that shifts all free positions by one λ, for numbers and for vectors.

Below a node, every vertex has the same ‖u‖² on the free positions. So f there equals the constant, plus λ‖u‖², plus
linear·u + uᵀ(R − λI)u. With λ no more than the least eigenvalue of R on their plane, that is convex, and lies above its
tangent at any point of the plane. The tangent's least value over the vertices is the bound: it takes one sort for
numbers, and one assignment for vectors. So a poor point only gives a weak bound. A child's bound is the same tangent's
least value once its pair is forced: see split_numbers.py, and the reduced costs in vectors.py.

Nothing is subtracted here for rounding. `Prepared.rounding` allows for it, provided that the point is no larger than
the values are. That allowance is a margin, not a theorem; the seeded search in the tests holds it against exact values.
"""
