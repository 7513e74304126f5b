"""The five tabs of the main page, and their sections."""
