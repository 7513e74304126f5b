"""What `auto` picks, how a search shares its effort, and what the paper leaves open. None of it affects validity.

Each names what it trades, and in brackets the benchmark that judges it. branch/ and tabu/ have their own.
"""

import math

# Which method `auto` picks, by the number of orderings.
# The paper's method gives the best picture, but checks vertices one by one in Python (small).
MOST_FOR_RANKING = math.factorial(6)
# Enumeration spares the second that Numba takes to load, but its time grows like n! (start_up).
MOST_FOR_ENUMERATION = math.factorial(9)

# Tabu search beside the tree. Good orderings early let the tree prune, but walking proves nothing.
# The walk goes first, for this effort times n³ (less if one value has many copies), and at most the second (reach).
HEAD_START = 10
LONGEST_HEAD_START = 10**9
# Its share of the effort while a proof is in sight (reach).
WALKING_SHARE = 0.05
# A search this long has nearly always found its optimum, so the share falls to a third (scaling).
LONG_SEARCH = 5 * 10**9
# The walk's share when no proof is in sight. It is less up to the size SMALL (against_scipy).
HOPELESS_SHARE = 0.85
HOPELESS_SHARE_IF_SMALL = 0.5
SMALL = 50
# A proof is in sight once this share of the first gap is closed. Lower favours proofs, higher orderings (reach).
GAP_CLOSED_IN_SIGHT = 0.3
# Up to this many orderings, it is also taken to be in sight until the tree has had this effort (reach).
WITHIN_REACH = math.factorial(70)
TRIAL_EFFORT = 3 * 10**8

# The bound from clusters narrows the gap on clustered graphs, but does not help the tree (applications, for all).
# Its share of the effort spent on all else.
CLUSTERS_SHARE = 0.25
# Each evaluation is an eigenproblem of order n, which beyond this would delay the limits.
CLUSTERS_LARGEST = 300
# Evaluations in a round. More give better multipliers for the clusters in hand, fewer give new clusters sooner.
CLUSTERS_EVALUATIONS = 100
# Of the smooth surrogate for the least eigenvalue, as a share of the gap. Softer converges sooner, to a lower bound.
CLUSTERS_SOFTNESS = 0.05
# It is not tried if the linear term, of which it makes poor use, loses more than one part in this many of the gap.
CLUSTERS_LINEAR_PARTS = 10
# It gives up when a round closes less than this share of its gap, or this many like it would not pass the run's bound.
CLUSTERS_LEAST_GAIN = 0.01
CLUSTERS_ROUNDS_OF_HOPE = 5
# SciPy takes several times as long to import as this many numbers take to put in order, so they do without it.
TINY = 9

# The finish ends once the gap −φ is this share of the function's size. For a picture, that is down to rounding.
EXACT_GAP = 1e-14
# A search needs only a start and a first bound, so it stops sooner (reach).
ROUGH_GAP = 1e-7
# Wolfe's method ends exactly, but solves a system at each step; beyond this n, projected steps are quicker (small).
LARGEST_FOR_WOLFE = 40
# Its steps: a base number, plus a number for each position up to that n. More only chase rounding (small).
WOLFE_STEPS = 50
WOLFE_STEPS_PER_POSITION = 10
# Vectors have no projection, so a rough finish takes this many of them: a better first bound, for set-up (vectors).
ROUGH_WOLFE_STEPS = 60
# Projected steps: a better first bound on a badly conditioned problem, for time in set-up (scaling).
PROJECTED_STEPS = 3000
# Only one in this many is assessed, since that takes three more sorts. Fewer assessments overshoot the end (scaling).
PROJECTED_STEPS_PER_CHECK = 5
# The finish is a means to an end, so it gets one part in this many of the time that is left (scaling).
PARTS_OF_THE_TIME = 3
# With forbidden values, one assignment tightens the first bound. Its time grows like n³ (scaling).
LARGEST_FOR_AN_ASSIGNMENT = 300

# Scores closer than this share of the function's size are ties that rounding has split. Too narrow shows false
# levels, and too wide joins true ones (the tests against runs in exact arithmetic).
TIE = 1e-10
# The paper completes a level before it compares the bounds. Past this size, a proof in hand ends it (small).
LARGEST_COMPLETED_LEVEL = 720

# The table of placements (what_if, for all).
# It enumerates up to this many products, as at n = 9, which spares loading Numba.
MOST_PRODUCTS_FOR_A_TABLE = 3 * 10**7
# The effort of a cell with one shift. More proves more cells that way, but is lost on those that it does not.
CELL_EFFORT_WITH_ONE_SHIFT = 1_000_000
# One shift is given up once it has failed on this many more cells than it has proved.
FAILURES_OF_ONE_SHIFT = 10
# The effort of a cell with a shift for each position. Beyond it, the set-up of a whole solve no longer counts.
CELL_EFFORT = 40_000_000
# The least time that such a solve gets in the first round.
FIRST_CELL_SECONDS = 0.1
