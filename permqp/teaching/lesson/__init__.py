"""The lesson, as plain data: each step is a pure function from a small `State` to a `Slide`."""

from permqp.teaching.lesson.slide import Step
from permqp.teaching.lesson.steps import branching, inside, landscape, practice, proof, saddle, walk

EXERCISE = Step("your-turn", "Your turn", practice.your_turn)
STEPS = (
    Step("too-many", "Too many orders", landscape.too_many, entry="n"),
    Step("points", "Orders as points", landscape.points, entry="point"),
    Step("formula", "The formula", landscape.formula),
    Step("bowl", "The bowl", landscape.bowl, entry="centre"),
    Step("gradient", "The gradient", walk.gradient),
    Step("sorting", "Sorting", walk.sorting, entry="turn"),
    Step("step", "The step", walk.step),
    Step("frank-wolfe", "Frank–Wolfe", walk.frank_wolfe),
    Step("edge", "Along the edge", walk.along_the_edge),
    Step("test", "The test for Y", walk.test_for_Y),
    Step("rounding", "Rounding fails", proof.rounding),
    Step("tangent", "The tangent", proof.tangent, entry="X"),
    Step("levels", "Levels", proof.levels),
    Step("proof", "The proof", proof.on_the_hexagon),
    Step("saddle", "Bowl or saddle", saddle.bowl_or_saddle),
    Step("shift", "The shift", saddle.shift, entry="s"),
    Step("inside", "Y inside", inside.finding_Y),
    Step("which-edge", "Which edge?", inside.which_edge),
    Step("no-slope", "No slope", inside.no_slope),
    Step("solid", "The solid", proof.on_the_solid),
    Step("branching", "Branching", branching.branching),
    Step("recipe", "The recipe", practice.recipe),
    EXERCISE,
)
