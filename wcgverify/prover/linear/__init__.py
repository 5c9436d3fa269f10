"""Contradictions that add up facts."""
