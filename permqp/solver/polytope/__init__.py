"""The convex hull L of the orderings: its best vertex, its vertices in order, its faces."""
