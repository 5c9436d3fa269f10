"""Inequalities in powers, factorials and Ψ̂ of a variable order: estimates and induction."""
