"""A workshop's list of blades."""
