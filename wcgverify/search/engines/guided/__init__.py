"""Search on a claim's margin. Floats propose here; nothing in this package decides.

Differential evolution minimises the margin plus the distance to the hypotheses. ε is solved from
the players' thresholds. If the claim is linear in the coefficients, a linear program chooses them.
"""
