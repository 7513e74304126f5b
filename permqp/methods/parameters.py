"""What `auto` picks, and how the parts of a search share its effort. These affect speed, and never validity.

Each names what it trades, and in brackets the benchmark that judges it. paper/, branch/ and tabu/ have their own.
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
# Its share when no proof is in sight: a better ordering, for a later proof. Less up to the size SMALL (against_scipy).
HOPELESS_SHARE = 0.85
HOPELESS_SHARE_IF_SMALL = 0.5
SMALL = 50
# A proof is in sight once this share of the first gap is closed. Lower favours proofs, higher orderings (reach).
GAP_CLOSED_IN_SIGHT = 0.3
# Up to so many orderings, it is also taken to be in sight until the tree has had this effort (reach).
WITHIN_REACH = math.factorial(70)
TRIAL_EFFORT = 3 * 10**8

# The bound from groups narrows the gap on clustered graphs, but does not help the tree (applications, for all).
# Its share of the effort spent on all else.
GROUPS_SHARE = 0.25
# Each evaluation is an eigenproblem of order n, which beyond this would delay the limits.
GROUPS_LARGEST = 300
# Evaluations in a round. More give better multipliers for the groups in hand, fewer give new groups sooner.
GROUPS_EVALUATIONS = 100
# Of the smooth stand-in for the least eigenvalue, as a share of the gap. Softer converges sooner, to a lower bound.
GROUPS_SOFTNESS = 0.05
# It is not tried if the linear term, of which it makes poor use, loses more than one part in so many of the gap.
GROUPS_LINEAR_PARTS = 10
# It gives up when a round closes less than this share of its gap, or so many like it would not pass the run's bound.
GROUPS_LEAST_GAIN = 0.01
GROUPS_ROUNDS_OF_HOPE = 5
# SciPy takes several times as long to import as so many numbers take to put in order, so they do without it.
TINY = 9
