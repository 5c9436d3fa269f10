"""Games, the algorithms and the claim's words in floating point, a batch at a time."""
