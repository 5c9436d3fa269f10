"""All profiles of a small game: equilibria, extremes, cycles and longest runs."""
