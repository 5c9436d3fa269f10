"""The public API. It takes any exact number, and returns `int` and `Fraction`."""
