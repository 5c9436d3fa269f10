"""Written proofs as a paper would print them, and the verdicts on their lines."""
