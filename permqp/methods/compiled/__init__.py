"""How kernels are compiled, cached and loaded. The kernels themselves sit beside their methods."""
