"""How the answer depends on the problem.

sensitivity   the best F with each value at each position, and the ranges of B that follow from it
placements    that table while it is filled, in the solver's own terms
words         the table as text
parametric    the optimum along a line of problems
"""
