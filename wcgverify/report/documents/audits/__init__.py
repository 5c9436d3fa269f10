"""A run of an algorithm, and its audit."""
