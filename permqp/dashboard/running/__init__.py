"""Solves in the background: their threads, their queue, and what the visitor sees meanwhile."""
