"""The choices of the tabu search. These affect which orderings it finds and how soon, and never validity.

Each names what it trades. The benchmark that judges them is `against_scipy`, unless another is in brackets.
"""

# A swap may not be undone for between the first and the second plus n/2 swaps, drawn at random (Taillard, 1991).
# Shorter bars let the walk circle; longer ones keep it from good orderings.
SHORTEST_BAR = 2
LONGEST_BAR = 4
# A walk ends after this many swaps without gain, and this many more for each position up to the third.
# Longer walks cross more ridges; shorter ones leave time for more starts.
PATIENCE = 20
PATIENCE_PER_POSITION = 2
PATIENT_POSITIONS = 100
# After this many fruitless walks near one ordering, the search moves on. More dig deeper, fewer range wider.
WALKS_FROM_ONE_HOME = 60
# One start in this many is a continuation, which settles the large-scale order but takes far longer than a kick.
WALKS_PER_CONTINUATION = 3
# A continuation takes this many steps plus n, up to the second. More follow the valley more closely.
CONTINUATION_STEPS = 20
MOST_CONTINUATION_STEPS = 120
# The share of each step of a continuation that is carried into the next. More is quicker, but overshoots.
CONTINUATION_MOMENTUM = 0.8
# It lowers the curvature by a rising share of the range of eigenvalues: from a random power of ten between the
# first two, to the third. Starting higher keeps more of its starting point; ending lower may stop short of a vertex.
CONTINUATION_FIRST_POWERS = (-3, -0.7)
CONTINUATION_LAST_SHARE = 0.7
# The method `tabu` gives up after twice the swaps that its last gain took, plus this many times n². More find late
# gains, and keep the user waiting (applications).
SWAPS_WITHOUT_GAIN = 2000
# The effort between checkpoints. More saves calls from Python, and delays the limits (scaling).
CHUNK_EFFORT = 5_000_000
# With several orderings asked for, trying their neighbours gets this share of the effort spent on all else. More
# fills the list sooner, which lets the tree prune (tuning).
NEIGHBOURS_SHARE = 0.5
