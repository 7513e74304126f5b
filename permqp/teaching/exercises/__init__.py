"""Problems to work on paper: dealing them from a seed, checking a student's answers, and printing them for a class."""
