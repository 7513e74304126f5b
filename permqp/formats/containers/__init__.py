"""From a file's bytes to its cells or arrays, and back. Nothing here builds a problem."""
