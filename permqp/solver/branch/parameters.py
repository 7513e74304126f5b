"""The choices of branch and bound. These affect speed, and never validity.

Each names what it trades. The benchmark that judges them is `reach`, unless another is in brackets.
`tuning` halves and doubles most. Unless a comment says otherwise, that moves the nodes by 12% at most.
Kernels take their values when they are compiled.
"""

# Tasks.

# The effort of a task. Longer ones spend less in Python; shorter ones follow the lowest bound, and stop sooner.
TASK_EFFORT = 20_000_000
# The first is this short, so that an easy search takes turns with the walk. Each is a quarter longer than the last.
FIRST_TASK_EFFORT = 500_000
# Tasks that cross a network grow to this, to pay for the trip; a lost one wastes as much (scaling).
LONGEST_REMOTE_EFFORT = 600_000_000
# The most subtrees in a task. More keep it busy when they are small, but hold them back from other workers (scaling).
SUBTREES_PER_TASK = 32
# Open subtrees beyond this are finished depth first. That bounds memory, but the global bound then waits (scaling).
POOL_BYTES = 40_000_000
# The stacks of all threads together, which at large n limits their number (scaling).
STACKS_BYTES = 100_000_000

# One shift.

# The most steps at a node, for numbers and for vectors. More prune more nodes, but each takes longer.
MOST_STEPS = 40
MOST_STEPS_FOR_VECTORS = 30  # (vectors)
# A node that no step can prune still takes this many, to sharpen the bounds of its children.
FEWEST_STEPS = 3
FEWEST_STEPS_FOR_VECTORS = 4  # (vectors)
# It then stops once its own gap is under this share of its slack below the cutoff. Less gives sharper children.
SHARP_ENOUGH = 0.2
# Steps begin as if the curvature were this share of the worst. Less gives longer steps, which may overshoot.
FIRST_STIFFNESS = 0.2
# Past this order, a fresh eigenvalue takes longer than it saves; the parent's is still valid (scaling).
LARGEST_EIGENPROBLEM = 160
# Each thread's cache of eigenvalues. A larger one recomputes fewer in a long search (scaling).
CACHE_BYTES = 16_000_000
# A value with more copies than this makes weak children, so positions are tried instead (tuning).
FEW_COPIES = 2
# Groups of twins are filled one at a time while there are this many, and none is smaller than the second. That lets the
# bound see a whole group early, but it cannot see what a value that is passed over does elsewhere (structure).
FEWEST_GROUPS_TO_FILL = 3
SMALLEST_GROUP_TO_FILL = 2

# A shift for each position: at the root.

# Each step factors a matrix of at most this order, which is n = 500 for numbers (against_scipy).
MOST_UNKNOWNS_AT_THE_ROOT = 1500
# Up to this order a step takes under 50 ms, and needs no thread of its own to keep the limits (scaling).
QUICK_UNKNOWNS = 960
# The unknowns grow like m², and for longer vectors their steps outweigh what they gain (vectors).
LONGEST_VECTORS = 4
# Tuning waits for this effort times n³, within the two limits, so that easy problems are over first.
ROOT_DELAY = 150
SHORTEST_ROOT_DELAY = 2_000_000
LONGEST_ROOT_DELAY = 40_000_000
# Positions are uneven if their curvatures deviate by this share of their mean. One shift then suits them badly, and
# tuning waits only for the second share of its delay.
UNEVEN = 0.28
DELAY_IF_UNEVEN = 0.2
# It waits on while the search has closed this share of its gap, and the second more for each doubling of its effort.
ON_COURSE = 0.25
ON_COURSE_RISE = 0.15
# It then gets this share of the effort spent on all else, which is lost wherever one shift is enough.
ROOT_SHARE = 1.0
# It gets this share once the tree has its prices; or if they have not overtaken one shift after this many steps.
# Half as many steps cost 30% more nodes (tuning).
LOW_ROOT_SHARE = 0.1
ROOT_PATIENCE = 15
# A last stop for prices that never settle.
MOST_ROOT_STEPS = 80
# The smoothing halves when a step predicts less than this share of what it loses. More hurries, on rougher prices.
ROOT_SETTLED = 0.3
# Smoothing loses about n times itself. At this share of the gap, prices are still smooth enough to suit the children.
SMOOTHING_HANDED_DOWN = 0.6
# At this share, tuning ends. Less gives a better final bound for more steps (against_scipy).
FINEST_SMOOTHING = 0.05

# Beginning again with those prices, whose nodes are fewer but many times slower.

# They must close this share of the first gap.
LEAST_GAIN = 0.05
# The first search gets the effort of this many steps of tuning, over that gain. More favours even problems.
TRIAL_STEPS = 30
# It goes on while it has closed this share of its gap, and the second more for each such effort. Less favours it too.
NEARLY_DONE = 0.45
NEARLY_DONE_RISE = 0.1
# Beyond this, which is n = 200 for numbers, one node would outlast a task (scaling).
MOST_UNKNOWNS_IN_THE_TREE = 600

# A shift for each position: in the tree.

# Nodes with no more free positions than this use one shift, which is weaker but far quicker.
FEW_POSITIONS = 7
# The most steps of tuning at a node. More prune more nodes, but each takes longer.
TUNING_STEPS = 6
# Tuning ends when this many times a step's predicted gain would not reach the cutoff. More go on in vain more often.
HOPE = 1.5
# μ and τ, as multiples of the smoothing. More make Newton's steps surer, and the bound they aim at lower.
# Twice the first costs 35% more nodes; half or twice the second, 15% (tuning).
BARRIER = 1.2
SOFTNESS = 0.9
# A child's smoothing keeps these shares of its parent's and of its own slack. More of the first suits inherited prices.
SMOOTHING_OF_PARENT = 0.3
SMOOTHING_OF_SLACK = 0.7
# What it hands down may be this many times its own. More suits a child far from the cutoff.
SMOOTHING_GROWTH = 1.1
# A step may predict about this share of what smoothing loses. Longer ones gain more, or fail and are shortened.
# Half as much costs 30% more nodes (tuning).
TRUST = 0.2
# A step that fails is shortened by this factor. Nearer 1 takes more trials, to find a longer step.
BACKTRACK = 0.4
# Shortest augmenting paths sharpen the bounds of pairs, for k³ operations. Beyond this k they are left out.
MOST_FOR_PATHS = 100

# Guesses at the work below a child, by which the line to branch on is chosen. Poor guesses give larger trees.

# A position's work is counted this many times over, since branching on a value tends to leave less.
AGAINST_POSITIONS = 1.4
# Placing a value saves this share for each variance in its squared distance from the mean, and at most the second.
EXTREME_SAVING = 0.18
MOST_EXTREME_SAVING = 0.54
# Fixing a position leaves work in proportion to its stiffness, to this power.
STIFFNESS_POWER = -0.8
