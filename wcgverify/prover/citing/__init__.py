"""Which axioms and lemmas to cite, and where."""
