"""How kernels are compiled, cached and loaded, and what they are built from. They sit beside their methods."""
