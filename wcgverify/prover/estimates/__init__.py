"""Inequalities in powers, factorials and Ψ̂ of a variable order: estimates and induction.

Each estimate replaces one such term by the bound that a base lemma puts on it, until plain algebra
is left. If no chain works, the inequality becomes a lemma of its own, and induction is tried on its
orders and multisets. Small degrees that stand in the way are proved one by one.
"""
