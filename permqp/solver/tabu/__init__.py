"""Tabu search over swaps, after Taillard (1991): good orderings at any size. It proves nothing."""
