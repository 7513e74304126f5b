"""The tabs under the player on the main page."""
