"""Ways to propose cases. Each reads only the claim's text, and none decides anything.

The portfolio gives most of its time to `guided`. `structural` shares that time if the claim speaks
of equilibria, all profiles or `steps`.
"""
