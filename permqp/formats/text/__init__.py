"""From characters to cells and numbers: encodings, spaces, names and totals."""
