"""Branch and bound. Fixing one value at one position leaves a smaller problem of the same form."""
