"""The kernel's atoms and polynomials as the prover sees them: their kinds, factors and texts."""
