"""The method in fractions. Floats may suggest where to look, but every claim rests on exact arithmetic."""
