"""Teaching the method: a problem's working in words, exercises, the lesson, and their pictures."""
