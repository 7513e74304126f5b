"""The bound that shifts all free positions by one λ, for numbers and for vectors."""
