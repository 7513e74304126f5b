"""The lesson, as plain data: each step is a pure function from a small `State` to a `Slide`."""

from permqp.teaching.lesson.slide import LessonStep
from permqp.teaching.lesson.steps import branching, inside, landscape, practice, proof, saddle, walk

EXERCISE = LessonStep("your-turn", "Your turn", practice.your_turn)
STEPS = (
    LessonStep("too-many", "Too many orders", landscape.too_many, entry="n"),
    LessonStep("points", "Orders as points", landscape.points, entry="point"),
    LessonStep("formula", "The formula", landscape.formula),
    LessonStep("bowl", "The bowl", landscape.bowl, entry="centre"),
    LessonStep("gradient", "The gradient", walk.gradient),
    LessonStep("sorting", "Sorting", walk.sorting, entry="turn"),
    LessonStep("step", "The step", walk.step),
    LessonStep("frank-wolfe", "Frank–Wolfe", walk.frank_wolfe),
    LessonStep("edge", "Along the edge", walk.along_the_edge),
    LessonStep("test", "The test for Y", walk.test_for_Y),
    LessonStep("rounding", "Rounding fails", proof.rounding),
    LessonStep("tangent", "The tangent", proof.tangent, entry="X"),
    LessonStep("levels", "Levels", proof.levels),
    LessonStep("proof", "The proof", proof.on_the_hexagon),
    LessonStep("saddle", "Bowl or saddle", saddle.bowl_or_saddle),
    LessonStep("shift", "The shift", saddle.shift, entry="s"),
    LessonStep("inside", "Y inside", inside.finding_Y),
    LessonStep("which-edge", "Which edge?", inside.which_edge),
    LessonStep("no-slope", "No slope", inside.no_slope),
    LessonStep("solid", "The solid", proof.on_the_solid),
    LessonStep("branching", "Branching", branching.branching),
    LessonStep("recipe", "The recipe", practice.recipe),
    EXERCISE,
)
