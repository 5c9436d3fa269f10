"""Numbers, games, networks, Ψ̂, costs and potentials."""
