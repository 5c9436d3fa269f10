"""What every method builds on: tactics, the form of a method, and the lemmas that may be cited."""
