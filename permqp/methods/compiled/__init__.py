"""How kernels are compiled, cached and loaded, and what they are built from. The kernels themselves sit beside their methods."""
