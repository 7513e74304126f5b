"""Entering a problem and the solver's settings."""
