"""The text of one array, as languages write it and consoles print it."""
