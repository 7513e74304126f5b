"""What several pages use. Nothing here knows of any one page."""
