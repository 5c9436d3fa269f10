"""Audits each iteration of a run against claims.

No float judges a claim, and no proof excuses it from a check. Each player's values are kept from
step to step. What a step evaluates depends on the form of the claim:

- affine in one quantity of the player: the two extreme players;
- in the player's own quantities only: the players for whom one has changed;
- those quantities against a bound common to all: the nearest player, and all if that one fails;
- the text of another claim: nothing more;
- any other: every player.
"""
