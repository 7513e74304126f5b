"""Bounds on the whole problem, each for data with some structure. The bounds at a node of the tree are in branch/."""
