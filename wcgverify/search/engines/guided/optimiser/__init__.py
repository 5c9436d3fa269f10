"""Differential evolution, and the objective that it minimises."""
