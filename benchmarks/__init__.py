"""Measurements of speed and memory. From the project's root: `python -m benchmarks [NAME…]`."""
