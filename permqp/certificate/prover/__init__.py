"""Finding the steps of a proof. The checker takes each one as it is made, so a fault here can only lose time.

search      the tree, and which rule to try at each node
lines       where to branch
prices      a node in floats, and its prices as a step
tuning      good prices for a node in floats, by the solver's own kernel
symmetries  the rearrangements that leave a node as it is
clock       the time limit, Stop and progress
"""
