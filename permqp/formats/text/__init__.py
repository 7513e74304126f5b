"""From characters to arrays: encodings, numbers, names, and the notations of languages and consoles."""
