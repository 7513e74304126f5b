"""People's own tables, which hold data and not N, B and γ: lists of blades, and rows to seriate."""
