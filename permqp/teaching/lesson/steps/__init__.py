"""The steps, grouped by the part of the story that they tell."""
