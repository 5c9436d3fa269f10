"""The arguments of the field: deviations, potentials and sums over the players."""
