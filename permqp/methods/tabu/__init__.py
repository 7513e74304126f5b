"""Tabu search over swaps: good orderings at any size."""
