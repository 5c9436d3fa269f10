"""Written proofs: each step becomes a lemma, and so does each claim that is cited."""
