"""Figures with axes, one to a file."""
