"""What the legend of a saved figure says. It lists only the marks that its frame shows."""

# By the name of the trace.
LEGEND = {
    "ruled out": "ruled out",
    "path Xₛ": "Frank–Wolfe's path",
    "downhill": "the steepest way, along G",
    "chosen Zₛ": "the vertex Z that the sort gives",
    "lowest Y": "the lowest point, Y",
    "highest Y": "the highest point, Y",
    "checked": "checked",
    "best so far": "best so far",
    "line": "the bound that Y gives",
    "tangent": "the tangent at Y",
    "sweep": "the sweep, upright",
    "floor": "the bound on the unchecked",
    "Θ": "the best value checked, Θ",
    "best": "the best value found",
    "proved bound": "the proved bound",
    "parabola": "the function along the step",
    "F": "the function along the line",
    "optimum": "optimum",
    "best found": "best found",
}
