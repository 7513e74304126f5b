"""The ways to write a working out. Each knows the notation of its lines, and nothing of the method."""
