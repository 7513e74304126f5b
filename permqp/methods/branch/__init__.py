"""Branch and bound: the tree, the pool and the tasks. Fixing one value leaves a smaller problem of the same form."""
