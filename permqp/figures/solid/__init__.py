"""The permutohedron for n = 3 and 4 with the run on it, as marks in space. The player projects them."""
