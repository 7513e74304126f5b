"""Pictures of a problem and its result. Nothing here solves anything, except `animate` if it has no result."""

from permqp.figures.notebook import animation_html, bounds_figure, gap_figure, path_figure

__all__ = ["animation_html", "bounds_figure", "gap_figure", "path_figure"]
