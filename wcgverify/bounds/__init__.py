"""Better potentials, which are upper bounds, and hardest games, which are lower bounds."""
