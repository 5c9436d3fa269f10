"""From the proofs of single cases to a whole proof file."""
