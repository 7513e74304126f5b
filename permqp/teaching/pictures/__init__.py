"""The pictures that only the lesson shows. Each is a panel for the player."""
