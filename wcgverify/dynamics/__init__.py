"""Algorithms 1 and 2, best responses and traces."""
