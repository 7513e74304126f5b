"""What the pictures of a run share: its frames, the vertices shown, and the words."""
