"""The walk through the method: its page and its slides."""
