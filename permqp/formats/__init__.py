"""Reading and writing problems and results. Text is parsed, never evaluated."""
