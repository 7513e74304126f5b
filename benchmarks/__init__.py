"""Measurements of speed and memory. Run each from the project's root, as `python -m benchmarks.NAME`."""
