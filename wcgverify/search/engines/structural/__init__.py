"""The structural engine: it chooses a structure, and a linear program chooses the latencies."""
