"""Inequalities about sums over resources, and about multisets of any size."""
