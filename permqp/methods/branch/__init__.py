"""Branch and bound. Fixing one value leaves a smaller problem of the same form. Read it in this order.

search      the whole: it hands out tasks, and raises the run's bound to the least of all that is still open
pool        the open subtrees
task        the unit of work, which workers runs on threads or on an executor
kernel      the depth-first search inside a task, on the arrays of workspace
children    a node's lines, and the rules that keep branches apart; orbits finds the positions that are alike
bounds/     what proves a bound at one node, and lists its children
root        the second bound at the root, from which the search may begin again
lone_node   that bound's prices for one node, apart from any tree, as a certificate needs them
survey      what people see of the tree
warm_up     loading the one of four kernels that a run needs; sizes is how they differ for numbers
parameters  the choices that affect only speed; effort has the estimates by which parts take turns
"""
