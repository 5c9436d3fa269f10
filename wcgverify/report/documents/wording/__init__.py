"""How every document names, states and instantiates a claim."""
