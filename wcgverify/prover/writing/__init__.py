"""Putting in writing what the prover has found by itself."""
