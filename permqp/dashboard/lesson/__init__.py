"""The walk through the method: its page, and its steps in the order of the story."""
