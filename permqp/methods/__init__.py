"""The algorithms, a folder each, and what they share: the `Run` that they report to, and its conclusion."""
