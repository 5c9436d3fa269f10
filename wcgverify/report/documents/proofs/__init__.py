"""A certificate told as a written proof. `argument.py` is the way in."""
