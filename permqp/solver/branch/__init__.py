"""Branch and bound. Fixing one value leaves a smaller problem of the same form. Read it in this order.

search       the whole: it hands out tasks, and raises the run's bound to the least of all that is still open
task         the unit of work, which workers runs on threads or on an executor
kernel       the depth-first search inside a task, on the arrays of workspace; sizes is how it differs for numbers
children     how a node is split, and the rules that keep branches apart; orbits finds the positions that are alike
one_shift/   the first bound at a node, and the list of its children
own_shifts/  the second; hungarian solves the assignments of both
root         the second bound at the root, from which the search may begin again
lone_node    that bound's prices for one node, apart from any tree, as a certificate needs them
tree_layout  what people see of the tree
parameters   the choices that affect only speed; effort has the estimates by which parts take turns
"""
