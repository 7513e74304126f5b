"""What bounds a node and lists its children: a folder for each bound, and the routines that any bound may use."""
