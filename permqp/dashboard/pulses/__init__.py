"""The paper's control problem: its page and its sidebar."""
