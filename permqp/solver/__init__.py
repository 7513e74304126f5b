"""`solve`, and all that it runs. Everything here is in floats; paper/ has the same method in exact fractions.

solve         checks the options, and picks a method
prepare/      a `Problem` as the centred, scaled function f that the methods minimise
polytope/     the best vertex for a gradient, and the vertices in order
run           what every method reports to: the best orderings, the proved bound, and the limits
conclusion    the only place that grants "optimal"

relaxation    stage 1 of every method: frank_wolfe's steps, and then an accurate Y
ranking       the paper's proof
enumeration   every ordering
separable     one assignment, where N is diagonal
searching     branch/ and tabu/ in turns, with bounds/ on the whole problem; compiled/ builds their kernels

check, optima questions about a solved problem
what_if/      how the answer depends on the problem
"""
