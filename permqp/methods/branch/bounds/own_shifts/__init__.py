"""The bound that gives each free position a shift of its own: a number, or an m×m block for vectors."""
