"""The many shapes in which people keep likeness: tables, matrices, triangles, pairs and graphs."""
