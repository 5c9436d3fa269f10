"""Better potentials, which bound from above how near to equilibrium a game can come."""
