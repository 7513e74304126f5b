"""Pictures of a problem and its result. Nothing here solves anything."""
