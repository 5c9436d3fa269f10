"""The structural engine: it chooses a structure, and a linear program chooses the latencies.

Take one resource of each kind. For fixed weights, every cost and potential is then linear in the
coefficients (Bilò, 2012). With the choices of a structure fixed, and the order of a run's moves,
the program makes one comparison fail as widely as it can while the others hold. A hypothesis that
is not linear is left to the exact judgement, and such a statement to the other engines.
"""
