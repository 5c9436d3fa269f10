"""Inequalities between polynomials, on the ranges of their atoms."""
