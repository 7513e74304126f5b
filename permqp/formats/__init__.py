"""Files and text, in and out. `reading` and `writing` are the doors. Text is parsed, never evaluated."""
