"""What `analyze` says of a small game, from all its profiles."""
